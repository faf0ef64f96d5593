/** The main job, from a selection to an archive. The service, the command line and the Java API all call it. */
@NullMarked
package dev.islet.pipeline;

import org.jspecify.annotations.NullMarked;
