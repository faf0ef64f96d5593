/** Leaves out of an installed artifact the packages and files that its program has no use for. It starts no process. */
@NullMarked
package dev.islet.runnable.slim;

import org.jspecify.annotations.NullMarked;
