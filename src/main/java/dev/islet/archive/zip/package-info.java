/** Writes an artifact as a zip. */
@NullMarked
package dev.islet.archive.zip;

import org.jspecify.annotations.NullMarked;
