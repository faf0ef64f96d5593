/** The files of an artifact, and their reproducible archives, with one writer a format. Reads through {@code source}. */
@NullMarked
package dev.islet.archive;

import org.jspecify.annotations.NullMarked;
