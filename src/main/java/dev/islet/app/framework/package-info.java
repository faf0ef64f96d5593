/** One small class a framework, which reads from a build's output what must ship and what starts it. */
@NullMarked
package dev.islet.app.framework;

import org.jspecify.annotations.NullMarked;
