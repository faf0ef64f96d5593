/** Lays out the portal's figures. Plain geometry, with no HTTP. */
@NullMarked
package dev.islet.portal.drawing;

import org.jspecify.annotations.NullMarked;
