/** npm: reads and prunes package-lock.json, and writes one from any other manager's graph. */
@NullMarked
package dev.islet.manager.npm;

import org.jspecify.annotations.NullMarked;
