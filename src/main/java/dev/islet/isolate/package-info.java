/** What goes into an isolation and what comes out: options, selections and plans. Its sub-packages do the work, and it imports none. */
@NullMarked
package dev.islet.isolate;

import org.jspecify.annotations.NullMarked;
