package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.SettingReferences;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Makes the settings in pnpm-workspace.yaml, or under {@code pnpm} in the root's manifest, hold in the artifact. */
final class PnpmReferences {
    private static final String ALLOW_LIST = "onlyBuiltDependenciesFile";
    private static final String MODULES = "node_modules/";

    private PnpmReferences() {}

    static String kebab(String name) {
        return name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    static void carry(PrunedWorkspace cut, String file, ObjectNode settings) {
        SettingReferences references = new SettingReferences(cut, file);
        Map<String, String> byNpmrcKey = new HashMap<>();
        Map<String, String> values = Json.stringMap(settings);
        values.forEach((name, value) -> byNpmrcKey.put(kebab(name), value));
        values.forEach((name, value) -> {
            Optional<String> carried = name.equals(ALLOW_LIST)
                    ? allowList(references, value)
                    : references.carry(kebab(name), value, key -> byNpmrcKey.getOrDefault(key, ""));
            if (carried.isEmpty()) {
                settings.remove(name);
            } else if (!carried.get().equals(value)) {
                settings.put(name, carried.get());
            }
        });
    }

    /** The list may come with a package, or with a config dependency, which is always installed. */
    private static Optional<String> allowList(SettingReferences references, String written) {
        String path = RepoPaths.normalize(written);
        String name = path.startsWith(MODULES) ? NameAndSpec.packageOf(path.substring(MODULES.length())) : "";
        if (name.isEmpty() || name.startsWith(".") || references.rootHas(name)) {
            return Optional.of(references.shipFile(written));
        }
        references.needsPackage(ALLOW_LIST, name);
        return Optional.empty();
    }
}
