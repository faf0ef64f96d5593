package dev.islet.manager.npm;

import dev.islet.lockfile.LockedPackage;
import dev.islet.manager.PackageManager;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The registries that a repository configures, whichever manager's file names them, in npm's terms. */
public record RegistrySettings(Npmrc npmrc, Function<LockedPackage, Optional<String>> named) {
    public static RegistrySettings of(Workspace workspace, PackageManager manager) {
        // npm refuses settings that it doesn't know, so the other manager's stay behind.
        Npmrc npmrc = Npmrc.read(workspace)
                .keeping(key -> key.endsWith("registry")
                        || key.startsWith("//")
                        || key.equals("cafile")
                        || key.equals("ignore-scripts"));
        for (Map.Entry<String, String> setting :
                manager.registrySettings(workspace).entrySet()) {
            npmrc = setting.getValue().isEmpty() ? npmrc : npmrc.with(setting.getKey(), setting.getValue());
        }
        return new RegistrySettings(npmrc, node -> manager.namedRegistryOf(workspace, node));
    }

    @Nullable
    String registryOf(LockedPackage node) {
        return named.apply(node).orElseGet(() -> registryOf(node.name()));
    }

    /** Null where the repository leaves it to the operator, or to an environment variable. */
    public @Nullable String registryOf(String name) {
        String scoped = name.startsWith("@") ? npmrc.value(Npmrc.registryKey(RepoPaths.parent(name))) : "";
        String url = scoped.isEmpty() ? npmrc.value("registry") : scoped;
        return url.isEmpty() || url.contains("${") ? null : url;
    }
}
