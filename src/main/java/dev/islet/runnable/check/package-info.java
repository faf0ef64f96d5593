/** Starts a finished artifact, to see that it can. */
@NullMarked
package dev.islet.runnable.check;

import org.jspecify.annotations.NullMarked;
