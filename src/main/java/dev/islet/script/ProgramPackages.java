package dev.islet.script;

import dev.islet.source.RepoPaths;
import java.util.Map;
import java.util.Set;

/** Which package a command comes from. Lockfiles seldom say: pnpm's records only that a package has commands, Yarn 1's not even that. */
public final class ProgramPackages {
    private static final Map<String, String> IRREGULAR = Map.ofEntries(
            Map.entry("tsc", "typescript"),
            Map.entry("tsgo", "@typescript/native-preview"),
            Map.entry("nest", "@nestjs/cli"),
            Map.entry("ng", "@angular/cli"),
            Map.entry("nuxi", "nuxt"),
            Map.entry("svelte-kit", "@sveltejs/kit"),
            Map.entry("react-router", "@react-router/dev"),
            Map.entry("remix", "@remix-run/dev"),
            Map.entry("remix-serve", "@remix-run/serve"),
            Map.entry("run-s", "npm-run-all"),
            Map.entry("run-p", "npm-run-all"),
            Map.entry("conc", "concurrently"),
            Map.entry("tsnd", "ts-node-dev"),
            Map.entry("ts-node-esm", "ts-node"),
            Map.entry("tsup-node", "tsup"),
            Map.entry("cross-env-shell", "cross-env"),
            Map.entry("pm2-runtime", "pm2"),
            Map.entry("firebase", "firebase-tools"),
            Map.entry("vue-cli-service", "@vue/cli-service"));

    /** Libraries that have the name of a command which another package brings. */
    private static final Set<String> HAS_NO_COMMAND = Set.of("dotenv", "react-router", "sequelize", "postcss");

    private ProgramPackages() {}

    /** By name alone, so it may err both ways for an unusual package. */
    public static boolean provides(String packageName, String program) {
        String name = RepoPaths.name(packageName);
        String scope = RepoPaths.parent(packageName).replace("@", "");
        if (IRREGULAR.containsKey(program) && packageName.replaceFirst("2$", "").equals(IRREGULAR.get(program))) {
            return true;
        }
        return !scope.equals("types")
                && ((name.equals(program) && !HAS_NO_COMMAND.contains(packageName))
                        || name.equals(program + "-cli")
                        || (name.equals("cli") && scope.equals(program))
                        || program.equals(scope + "-" + name));
    }
}
