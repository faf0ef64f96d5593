/** Pulls from and pushes to image registries by the OCI distribution specification, under the outbound policy. */
@NullMarked
package dev.islet.registry.image;

import org.jspecify.annotations.NullMarked;
