/** Cache entries as folders on disk and in a cluster's bucket. It knows nothing of what they hold. */
@NullMarked
package dev.islet.action.cache;

import org.jspecify.annotations.NullMarked;
