/** Makes a container image of a finished artifact: fetches and judges its base, and lays the artifact on it. */
@NullMarked
package dev.islet.image;

import org.jspecify.annotations.NullMarked;
