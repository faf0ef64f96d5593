/** What a built application needs when it runs: packages, files, and what its build generated. It reads trees and runs nothing. */
@NullMarked
package dev.islet.app.runtime;

import org.jspecify.annotations.NullMarked;
