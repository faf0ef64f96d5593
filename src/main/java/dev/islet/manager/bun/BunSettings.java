package dev.islet.manager.bun;

import dev.islet.document.Json;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.SettingReferences;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Carries Bun's settings into a cut: bunfig.toml, .npmrc and the catalogs in the root's manifest. */
final class BunSettings {
    static final String BUNFIG = "bunfig.toml";

    private BunSettings() {}

    static VersionCatalogs catalogs(Workspace workspace) {
        JsonNode manifest = workspace.rootProject().manifest();
        JsonNode nested = manifest.path("workspaces");
        return new VersionCatalogs(nested.has("catalog") || nested.has("catalogs") ? nested : manifest);
    }

    /** The linker that bunfig.toml names, if any. */
    static Optional<String> linker(Workspace workspace) {
        return Optional.of(Json.text(install(workspace).path("linker"))).filter(name -> !name.isEmpty());
    }

    static Map<String, String> registries(Workspace workspace) {
        JsonNode install = install(workspace);
        Map<String, String> settings = new LinkedHashMap<>(Map.of("registry", urlIn(install.path("registry"))));
        install.path("scopes")
                .forEachEntry((scope, registry) -> settings.put(Npmrc.registryKey(scope), urlIn(registry)));
        return settings;
    }

    /** Empty for Bun's {@code $VARIABLE}, which npm wouldn't expand. */
    private static String urlIn(JsonNode registry) {
        String url = Json.text(registry.isObject() ? registry.path("url") : registry);
        return url.matches("https?://.+") ? url : "";
    }

    private static JsonNode install(Workspace workspace) {
        String text = workspace.settingsText(BUNFIG);
        // The parser is slow to start, and most workspaces have nothing for it.
        return text.contains("install")
                ? Bunfig.parse(text, workspace.pathOf(BUNFIG)).path("install")
                : Json.object();
    }

    /** @param isolatedByDefault whether the source has the isolated linker only because it has workspaces */
    static void write(PrunedWorkspace cut, boolean isolatedByDefault) {
        ObjectNode workspaces = Json.object().set("packages", cut.globsOf(cut.members()));
        catalogs(cut.workspace()).writeUsed(cut, workspaces);
        Json.setOrRemove(
                cut.rootManifest(), "workspaces", workspaces.size() > 1 ? workspaces : workspaces.path("packages"));
        NpmrcWriter.write(cut);
        // Bun installs by the root's bunfig.toml and runs by that of the folder it starts in. Now they are one.
        String install = tables(cut.workspace().settingsText(BUNFIG), true);
        if (isolatedByDefault
                && cut.members().isEmpty()
                && linker(cut.workspace()).isEmpty()) {
            // The other linker may give a package other peers.
            String header = "[install]\nlinker = \"isolated\"";
            install = install.contains("[install]") ? install.replace("[install]", header) : header + "\n" + install;
        }
        String own =
                cut.workspace().settingsText(RepoPaths.child(cut.graph().root().location(), BUNFIG));
        String carried =
                new BunReferences(new SettingReferences(cut, BUNFIG)).carry(tables(own, false) + "\n" + install);
        cut.writeSettings(BUNFIG, carried.strip() + "\n");
    }

    /** The tables that are, or are not, about installing. They stay text, to keep their comments and spelling. */
    private static String tables(String toml, boolean aboutInstall) {
        return Stream.of(toml.split("(?m)^(?= *\\[[\\w\".@/-]+] *(#.*)?$)"))
                .filter(table -> table.stripLeading().startsWith("[install") == aboutInstall)
                .collect(Collectors.joining());
    }
}
