/** A build's actions: the install and each task, with what each may see. It starts no process itself. */
@NullMarked
package dev.islet.task;

import org.jspecify.annotations.NullMarked;
