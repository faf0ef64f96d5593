/** The Java API's settings and progress reports for builds. The work itself is in {@code action} and {@code task}. */
@NullMarked
package dev.islet.build;

import org.jspecify.annotations.NullMarked;
