/** The mirrors on disk: filling, repacking, repairing and evicting them. Uses {@code transport}. */
@NullMarked
package dev.islet.git.mirror;

import org.jspecify.annotations.NullMarked;
