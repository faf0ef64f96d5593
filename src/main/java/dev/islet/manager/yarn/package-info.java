/** Yarn 1: reads and prunes its yarn.lock. */
@NullMarked
package dev.islet.manager.yarn;

import org.jspecify.annotations.NullMarked;
