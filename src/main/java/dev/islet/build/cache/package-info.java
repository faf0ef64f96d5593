/** What builds keep on disk between jobs, and the leases that protect it. */
@NullMarked
package dev.islet.build.cache;

import org.jspecify.annotations.NullMarked;
