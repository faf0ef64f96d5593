/** Starts a program from its artifact or in a checkout, and reads what came of it. It changes no artifact. */
@NullMarked
package dev.islet.runnable.check;

import org.jspecify.annotations.NullMarked;
