/** Cuts an installed artifact down to what its program loads, by a framework's own output or by a tracer in the sandbox. */
@NullMarked
package dev.islet.runnable.slim;

import org.jspecify.annotations.NullMarked;
