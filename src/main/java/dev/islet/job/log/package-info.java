/** Jobs' logs, as they grow and once stored. */
@NullMarked
package dev.islet.job.log;

import org.jspecify.annotations.NullMarked;
