/** Fits an installed artifact to one CPU and C library, by its packages' manifests and its native files' headers. */
@NullMarked
package dev.islet.runnable.machine;

import org.jspecify.annotations.NullMarked;
