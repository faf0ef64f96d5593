/** Says which targets differ between two commits, and why, by comparing their input graphs and lockfiles. It builds nothing. */
@NullMarked
package dev.islet.affected;

import org.jspecify.annotations.NullMarked;
