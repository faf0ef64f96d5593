/** One graph of what a commit's packages are made from, for layouts, cache keys and {@code affected}. It reads no lockfile. */
@NullMarked
package dev.islet.inputs;

import org.jspecify.annotations.NullMarked;
