/** How a package starts, and the one reader of shell commands. It reads scripts and runs nothing. */
@NullMarked
package dev.islet.app.start;

import org.jspecify.annotations.NullMarked;
