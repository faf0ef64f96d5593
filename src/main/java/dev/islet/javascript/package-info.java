/** Follows imports through a tree's JavaScript and TypeScript files, as a runtime would. It runs nothing. */
@NullMarked
package dev.islet.javascript;

import org.jspecify.annotations.NullMarked;
