/** What succeeded jobs made: finding it again, storing it and reporting on it. */
@NullMarked
package dev.islet.job.result;

import org.jspecify.annotations.NullMarked;
