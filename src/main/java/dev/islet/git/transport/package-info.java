/** Asks repositories for refs and commits through JGit's transport, under Islet's outbound policy and limits. */
@NullMarked
package dev.islet.git.transport;

import org.jspecify.annotations.NullMarked;
