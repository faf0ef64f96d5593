package dev.islet.runnable.slim;

import dev.islet.workspace.Family;
import java.util.List;

/**
 * What a request says about a slim artifact.
 *
 * @param manager the package manager that installed it
 * @param extraFiles the globs of that option
 * @param nodeOptions the program's {@code NODE_OPTIONS}, which may preload a package; empty for none
 * @param installsAgain whether the platform runs an install of its own, and so needs the manifests and the lockfile
 */
public record SlimSpec(Family manager, List<String> extraFiles, String nodeOptions, boolean installsAgain) {}
