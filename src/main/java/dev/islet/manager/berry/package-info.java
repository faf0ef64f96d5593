/** Yarn 2 and later: reads and prunes its yarn.lock, which an immutable install wants right to the byte. */
@NullMarked
package dev.islet.manager.berry;

import org.jspecify.annotations.NullMarked;
