/** Gives an artifact its production node_modules, as plain files for one machine. */
@NullMarked
package dev.islet.runnable.install;

import org.jspecify.annotations.NullMarked;
