/** Bun: reads and prunes bun.lock. */
@NullMarked
package dev.islet.manager.bun;

import org.jspecify.annotations.NullMarked;
