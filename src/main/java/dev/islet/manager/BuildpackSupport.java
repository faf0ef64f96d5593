package dev.islet.manager;

import java.util.List;

/**
 * What Google's Node buildpack does for a package manager.
 *
 * @param comesWithNode whether the buildpack ignores {@code packageManager}, and replaces Node's own only for {@code engines}
 * @param startsMain whether it starts a package that has no {@code start} script
 * @param addsFramework whether it adds the Functions Framework to a function that doesn't depend on it
 * @param staysInImage whether the manager's command is still there when the service starts
 * @param buildScripts it runs the first of these that the package has
 */
public record BuildpackSupport(
        boolean comesWithNode,
        boolean startsMain,
        boolean addsFramework,
        boolean staysInImage,
        List<String> buildScripts) {
    public static final List<String> ANY_BUILD = List.of("apphosting:build", "gcp-build", "build");
}
