/** The folders in which actions run: puts exactly an action's inputs there, and sees what it wrote and looked at. */
@NullMarked
package dev.islet.action.checkout;

import org.jspecify.annotations.NullMarked;
