/** A commit's files as a checkout would show them, read from a mirror. Uses {@code mirror} and {@code lfs}. */
@NullMarked
package dev.islet.git.tree;

import org.jspecify.annotations.NullMarked;
