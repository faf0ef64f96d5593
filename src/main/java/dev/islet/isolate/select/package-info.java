/** Finds a request's target, and the packages and locked dependencies that go with it. It reads manifests and the lockfile. */
@NullMarked
package dev.islet.isolate.select;

import org.jspecify.annotations.NullMarked;
