/** Container images as the OCI image specification has them: layers, config, manifest and layout. Plain Java. */
@NullMarked
package dev.islet.archive.oci;

import org.jspecify.annotations.NullMarked;
