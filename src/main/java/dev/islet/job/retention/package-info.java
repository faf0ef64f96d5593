/** Removes the jobs, artifacts and caches that are too old or too much. */
@NullMarked
package dev.islet.job.retention;

import org.jspecify.annotations.NullMarked;
