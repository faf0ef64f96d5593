/** Tells a job's callback URL of its end. */
@NullMarked
package dev.islet.job.callback;

import org.jspecify.annotations.NullMarked;
