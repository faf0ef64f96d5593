/** Compresses groups of files in parallel, and reuses those that an earlier archive had. Shared by the writers. */
@NullMarked
package dev.islet.archive.deflate;

import org.jspecify.annotations.NullMarked;
