/** Actions, their results, and the one runner that keys, caches and executes them. It knows no package or framework. */
@NullMarked
package dev.islet.action;

import org.jspecify.annotations.NullMarked;
