package dev.islet.manager.berry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.VersionRanges;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Dependencies that Yarn adds to packages. The lockfile has their descriptors, but not the edges that lead to them. */
final class PackageExtensions {
    /** @param builtIn an older Yarn may not have had this one, in which case the lockfile lacks its descriptor */
    record Added(Dependency dependency, boolean builtIn) {}

    private record Rule(String range, JsonNode dependencies, boolean builtIn) {}

    private static final JsonNode BUILT_IN = load();

    private final Map<String, List<Rule>> rules = new HashMap<>();

    PackageExtensions(JsonNode configured) {
        BUILT_IN.forEach(row -> add(Json.text(row.path(0)), row.path(1), true));
        configured.forEachEntry((selector, extension) -> add(selector, extension.path("dependencies"), false));
    }

    private static JsonNode load() {
        String name = "package-extensions.json";
        try (InputStream in = requireNonNull(PackageExtensions.class.getResourceAsStream(name))) {
            return Json.parse(new String(in.readAllBytes(), UTF_8), Syntax.of(name, CoreCode.INTERNAL_ERROR))
                    .path("dependencies");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(String selector, JsonNode dependencies, boolean builtIn) {
        NameAndSpec subject = NameAndSpec.parse(selector);
        rules.computeIfAbsent(subject.name(), name -> new ArrayList<>())
                .add(new Rule(subject.spec(), dependencies, builtIn));
    }

    List<Added> of(String name, String version) {
        List<Added> added = new ArrayList<>();
        for (Rule rule : rules.getOrDefault(name, List.of())) {
            if (VersionRanges.admits(version, rule.range())) {
                rule.dependencies()
                        .forEachEntry((dependency, range) -> added.add(new Added(
                                new Dependency(dependency, Json.text(range), DependencyKind.PROD), rule.builtIn())));
            }
        }
        return added;
    }
}
