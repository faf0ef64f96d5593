/** Gathers an artifact's files from the built tree. */
@NullMarked
package dev.islet.isolate.files;

import org.jspecify.annotations.NullMarked;
