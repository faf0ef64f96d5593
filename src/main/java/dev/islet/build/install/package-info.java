/** Frozen installs, and the checkouts that keep them for later jobs. */
@NullMarked
package dev.islet.build.install;

import org.jspecify.annotations.NullMarked;
