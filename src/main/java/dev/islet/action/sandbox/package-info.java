/** The executor of real processes: fetches their tools, confines them, and holds them to their limits. */
@NullMarked
package dev.islet.action.sandbox;

import org.jspecify.annotations.NullMarked;
