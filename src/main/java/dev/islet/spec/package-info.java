/** A job's options with every default and conflict resolved, once. It reads the selection and nothing else. */
@NullMarked
package dev.islet.spec;

import org.jspecify.annotations.NullMarked;
