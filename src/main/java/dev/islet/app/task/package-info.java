/** What must run to build a package, and which files and tools that needs. It reads the repository's own declarations and runs nothing. */
@NullMarked
package dev.islet.app.task;

import org.jspecify.annotations.NullMarked;
