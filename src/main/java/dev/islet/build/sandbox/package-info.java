/** Runs processes: the tools, their environment, and bubblewrap around them. */
@NullMarked
package dev.islet.build.sandbox;

import org.jspecify.annotations.NullMarked;
