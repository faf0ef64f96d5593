/** Starts a finished artifact, to see that it can. */
@NullMarked
package dev.islet.build.check;

import org.jspecify.annotations.NullMarked;
