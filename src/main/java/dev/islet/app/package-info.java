/** What an application is: how it is built, what it loads and how it starts. Plain Java over a source tree. */
@NullMarked
package dev.islet.app;

import org.jspecify.annotations.NullMarked;
