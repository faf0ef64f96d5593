/** Turns a request into an artifact's plan. Each layout is a type here, which chooses how to select, write manifests and gather. */
@NullMarked
package dev.islet.isolate.plan;

import org.jspecify.annotations.NullMarked;
