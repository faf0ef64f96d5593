/** Writes an artifact as a gzipped tar. */
@NullMarked
package dev.islet.archive.tgz;

import org.jspecify.annotations.NullMarked;
