/** The files that Git LFS pointers stand for. Uses {@code transport}, and keeps them beside the mirrors. */
@NullMarked
package dev.islet.git.lfs;

import org.jspecify.annotations.NullMarked;
