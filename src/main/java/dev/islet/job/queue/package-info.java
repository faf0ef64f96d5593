/** The job table and every change of a job's state, each in one transaction. */
@NullMarked
package dev.islet.job.queue;

import org.jspecify.annotations.NullMarked;
