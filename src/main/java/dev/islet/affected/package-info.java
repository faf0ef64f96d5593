/**
 * Says which targets differ between two commits, and why. It compares what their artifacts are made from, in one graph for
 * all targets, and neither builds nor packs.
 */
@NullMarked
package dev.islet.affected;

import org.jspecify.annotations.NullMarked;
