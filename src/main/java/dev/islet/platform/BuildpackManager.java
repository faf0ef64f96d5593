package dev.islet.platform;

import dev.islet.document.Json;
import dev.islet.isolate.Option;
import dev.islet.isolate.Selection;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.List;

/**
 * All that Google's Node buildpack does differently for each package manager.
 *
 * @param comesWithNode whether the buildpack ignores {@code packageManager}, and replaces Node's own only for {@code engines}
 * @param startsMain whether it starts a package that has no {@code start} script
 * @param addsFramework whether it adds the Functions Framework to a function that doesn't depend on it
 * @param staysInImage whether the manager's command is still there when the service starts
 * @param buildScripts it runs the first of these that the package has
 */
record BuildpackManager(
        Family family,
        boolean comesWithNode,
        boolean startsMain,
        boolean addsFramework,
        boolean staysInImage,
        List<String> buildScripts) {
    static final List<String> LOCKFILES =
            List.of("package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb");
    private static final List<String> ANY_BUILD = List.of("apphosting:build", "gcp-build", "build");

    /** The buildpack goes by the artifact's lockfile, and takes npm if there is none. */
    static BuildpackManager of(Selection selection) {
        Workspace workspace = selection.workspace();
        Family family = selection.options().flag(Option.FORCE_NPM)
                        || selection.options().flag(Option.EXCLUDE_LOCKFILE)
                ? Family.NPM
                : workspace.manager().family();
        return switch (family) {
            case NPM -> new BuildpackManager(family, true, true, true, true, ANY_BUILD);
            case PNPM -> new BuildpackManager(family, false, false, false, true, ANY_BUILD);
            case YARN_CLASSIC -> new BuildpackManager(family, false, false, true, true, ANY_BUILD.subList(0, 2));
            case YARN_BERRY ->
                new BuildpackManager(family, false, false, !isPlugAndPlay(workspace), true, List.of("gcp-build"));
            case BUN -> new BuildpackManager(family, false, false, false, false, ANY_BUILD);
        };
    }

    private static boolean isPlugAndPlay(Workspace workspace) {
        return workspace
                .documents()
                .yaml(workspace.pathOf(".yarnrc.yml"))
                .map(settings -> Json.text(settings.path("nodeLinker")))
                .filter(linker -> linker.equals("node-modules") || linker.equals("pnpm"))
                .isEmpty();
    }

    String command() {
        return family.command();
    }

    /** Whether a program is a package manager that the running image lacks. */
    boolean isMissingAtStart(String program) {
        return List.of("pnpm", "yarn", "bun").contains(program) && !(staysInImage && program.equals(command()));
    }
}
