/** All that is known of each package manager, behind {@link dev.islet.manager.PackageManager}. Starts no process. */
@NullMarked
package dev.islet.manager;

import org.jspecify.annotations.NullMarked;
