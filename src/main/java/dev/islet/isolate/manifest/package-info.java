/** Writes what an artifact's install reads: its manifests, settings and lockfile. */
@NullMarked
package dev.islet.isolate.manifest;

import org.jspecify.annotations.NullMarked;
