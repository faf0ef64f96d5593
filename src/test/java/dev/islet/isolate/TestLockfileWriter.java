package dev.islet.isolate;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.workspace.NameAndSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes a {@link Monorepo}'s lockfile as its manager would, without any of the product's lockfile code. */
record TestLockfileWriter(Monorepo repo) {
    private record Placed(String key, String release) {}

    String lock() {
        return switch (repo.family) {
            case NPM -> npm();
            case PNPM -> pnpm();
            case YARN_CLASSIC -> yarn();
            case YARN_BERRY -> berry();
            case BUN -> bun();
        };
    }

    private static Map<String, String> declared(JsonNode manifest) {
        Map<String, String> all = new TreeMap<>(Json.stringMap(manifest.path("dependencies")));
        all.putAll(Json.stringMap(manifest.path("devDependencies")));
        return all;
    }

    private Map<String, String> needs(String release) {
        return repo.registry.get(release).stream()
                .map(NameAndSpec::parse)
                .collect(Collectors.toMap(NameAndSpec::name, NameAndSpec::spec, (a, b) -> a, TreeMap::new));
    }

    private String dirOf(String name) {
        return repo.manifests.containsKey("apps/" + name) ? "apps/" + name : "packages/" + name;
    }

    private static String integrity(String release) {
        return "sha512-" + Sha256.of(release).substring(0, 16);
    }

    private static String url(String release) {
        return "https://example.com/" + NameAndSpec.parse(release).name() + "/-/" + release + ".tgz";
    }

    /** The first version of a name goes to the top, and any other directly under its dependent. */
    private Map<String, String> hoisted(UnaryOperator<String> keyOfDir, String separator) {
        Map<String, String> tree = new LinkedHashMap<>();
        Deque<Placed> open = new ArrayDeque<>();
        BiConsumer<String, Map<String, String>> place = (from, needs) -> needs.forEach((name, version) -> {
            String release = name + "@" + version;
            String top = separator.substring(1) + name;
            String seen = RepoPaths.upwardsFrom(from).stream()
                    .map(dir -> tree.get(dir.isEmpty() ? top : dir + separator + name))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (!version.endsWith("*") && !release.equals(seen)) {
                String key = seen == null ? top : from + separator + name;
                tree.put(key, release);
                open.add(new Placed(key, release));
            }
        });
        repo.manifests.forEach((dir, manifest) -> place.accept(keyOfDir.apply(dir), declared(manifest)));
        while (!open.isEmpty()) {
            Placed next = open.removeFirst();
            place.accept(next.key(), needs(next.release()));
        }
        return tree;
    }

    private String npm() {
        ObjectNode packages = Json.object();
        repo.manifests.forEach((dir, manifest) -> {
            packages.set(dir, manifest);
            if (!dir.isEmpty()) {
                packages.putObject("node_modules/" + RepoPaths.name(dir))
                        .put("resolved", dir)
                        .put("link", true);
            }
        });
        hoisted(dir -> dir, "/node_modules/")
                .forEach((key, release) -> Json.setOrRemove(
                        packages.putObject(key)
                                .put("version", NameAndSpec.parse(release).spec())
                                .put("resolved", url(release))
                                .put("integrity", integrity(release)),
                        "dependencies",
                        Json.object(needs(release))));
        return JsonWriter.pretty(Json.object().put("lockfileVersion", 3).set("packages", packages));
    }

    private String bun() {
        ObjectNode workspaces = Json.object();
        ObjectNode packages = Json.object();
        repo.manifests.forEach((dir, manifest) -> {
            workspaces.set(dir, manifest);
            if (!dir.isEmpty()) {
                packages.putArray(RepoPaths.name(dir)).add(RepoPaths.name(dir) + "@workspace:" + dir);
            }
        });
        hoisted(RepoPaths::name, "/")
                .forEach((key, release) -> packages.putArray(key)
                        .add(release)
                        .add("")
                        .add(Json.object().set("dependencies", Json.object(needs(release))))
                        .add(integrity(release)));
        return JsonWriter.pretty(Json.object()
                        .put("lockfileVersion", 1)
                        .set("workspaces", workspaces)
                        .set("packages", packages))
                .replace("]\n", "],\n");
    }

    private String pnpm() {
        StringBuilder out =
                new StringBuilder("lockfileVersion: '9.0'\n\nsettings:\n  autoInstallPeers: true\n\nimporters:\n");
        repo.manifests.forEach((dir, manifest) -> {
            out.append("  ")
                    .append(dir.isEmpty() ? "." : dir)
                    .append(declared(manifest).isEmpty() ? ": {}\n" : ":\n");
            for (String field : List.of("dependencies", "devDependencies")) {
                out.append(manifest.has(field) ? "    " + field + ":\n" : "");
                Json.stringMap(manifest.path(field))
                        .forEach((name, spec) -> out.append("      '%s':\n        specifier: %s\n        version: %s\n"
                                .formatted(
                                        name,
                                        spec,
                                        spec.endsWith("*") ? "link:" + RepoPaths.relative(dir, dirOf(name)) : spec)));
            }
        });
        out.append("packages:\n");
        repo.registry
                .keySet()
                .forEach(release -> out.append(
                        "  '%s':\n    resolution: {integrity: %s}\n".formatted(release, integrity(release))));
        out.append("snapshots:\n");
        repo.registry
                .keySet()
                .forEach(release -> out.append("  '")
                        .append(release)
                        .append(needs(release).isEmpty() ? "': {}\n" : "':\n")
                        .append(block(needs(release), "    dependencies:\n", "      '%s': %s\n")));
        return out.toString();
    }

    private String yarn() {
        return "# yarn lockfile v1\n"
                + repo.registry.keySet().stream()
                        .map(release -> "\n\"%s\":\n  version \"%s\"\n  resolved \"%s\"\n  integrity %s\n"
                                        .formatted(
                                                release,
                                                NameAndSpec.parse(release).spec(),
                                                url(release),
                                                integrity(release))
                                + block(needs(release), "  dependencies:\n", "    \"%s\" \"%s\"\n"))
                        .collect(Collectors.joining());
    }

    private String berry() {
        StringBuilder out = new StringBuilder("__metadata:\n  version: 8\n  cacheKey: 10c0\n");
        Function<Map<String, String>, String> dependencies = needs ->
                block(needs, "  dependencies:\n", "    \"%s\": \"npm:%s\"\n").replace("npm:workspace:", "workspace:");
        repo.manifests.forEach((dir, manifest) -> {
            String name = Json.text(manifest.path("name"));
            String locator = name + "@workspace:" + (dir.isEmpty() ? "." : dir);
            out.append("\n\"%s@workspace:*, %s\":\n  version: 0.0.0-use.local\n  resolution: \"%s\"\n"
                            .formatted(name, locator, locator))
                    .append(dependencies.apply(declared(manifest)));
        });
        repo.registry.keySet().stream().map(NameAndSpec::parse).forEach(release -> {
            String locator = release.name() + "@npm:" + release.spec();
            out.append("\n\"%s\":\n  version: %s\n  resolution: \"%s\"\n".formatted(locator, release.spec(), locator))
                    .append(dependencies.apply(needs(release.toString())));
        });
        return out.toString();
    }

    private static String block(Map<String, String> items, String heading, String line) {
        return items.isEmpty()
                ? ""
                : heading
                        + items.entrySet().stream()
                                .map(item -> line.formatted(item.getKey(), item.getValue()))
                                .collect(Collectors.joining());
    }
}
