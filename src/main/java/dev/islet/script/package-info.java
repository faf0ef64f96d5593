/** Reads shell scripts, and follows a package's scripts to the programs that they call. It runs nothing. */
@NullMarked
package dev.islet.script;

import org.jspecify.annotations.NullMarked;
