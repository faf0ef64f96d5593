/** The workers, and one run of a job on this node. */
@NullMarked
package dev.islet.job.run;

import org.jspecify.annotations.NullMarked;
