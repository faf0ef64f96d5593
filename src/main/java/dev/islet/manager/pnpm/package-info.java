/** pnpm: reads and prunes pnpm-lock.yaml 6 and 9, shared, one a package or Rush's. The result is always one shared lockfile. */
@NullMarked
package dev.islet.manager.pnpm;

import org.jspecify.annotations.NullMarked;
