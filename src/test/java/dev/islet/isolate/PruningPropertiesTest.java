package dev.islet.isolate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.NameAndSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import tools.jackson.databind.JsonNode;

class PruningPropertiesTest {
    private static final List<String> NAMES = List.of("a", "b", "@s/c", "d", "e");

    /** Libraries in three versions that need later ones in any version, and workspace packages that may form cycles. */
    private static Monorepo random(Family family, long seed) {
        Random random = new Random(seed);
        Function<Integer, List<String>> pick = from -> NAMES.stream()
                .skip(from)
                .filter(name -> random.nextBoolean())
                .map(name -> name + "@" + (1 + random.nextInt(3)) + ".0.0")
                .toList();
        Monorepo repo = Monorepo.monorepo(family);
        for (int i = 0; i < NAMES.size(); i++) {
            for (int major = 1; major <= 3; major++) {
                repo.published(
                        NAMES.get(i) + "@" + major + ".0.0", pick.apply(i + 1).toArray(String[]::new));
            }
        }
        for (String name : List.of("api", "p1", "p2", "p3")) {
            String[] needs = Stream.concat(
                            pick.apply(0).stream(),
                            Stream.of("p1", "p2", "p3").filter(other -> !other.equals(name) && random.nextInt(3) == 0))
                    .map(dependency -> random.nextInt(4) == 0 ? "dev:" + dependency : dependency)
                    .toArray(String[]::new);
            if (name.equals("api")) {
                repo.app(
                        name,
                        Stream.concat(Stream.of("always@1.0.0"), Stream.of(needs))
                                .toArray(String[]::new));
            } else {
                repo.library(name, needs);
            }
        }
        return repo.rootNeeds(
                pick.apply(0).stream().map(release -> "dev:" + release).toArray(String[]::new));
    }

    private static Set<String> productionEdges(Monorepo repo) {
        Set<String> edges = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(List.of("api@1.0.0"));
        while (!open.isEmpty()) {
            String from = open.pop();
            String name = NameAndSpec.parse(from).name();
            List<String> needs = repo.registry.containsKey(from)
                    ? repo.registry.get(from)
                    : Json.stringMap(repo.manifests
                                    .get((name.equals("api") ? "apps/" : "packages/") + name)
                                    .path("dependencies"))
                            .entrySet()
                            .stream()
                            .map(need ->
                                    need.getKey() + "@" + (need.getValue().endsWith("*") ? "1.0.0" : need.getValue()))
                            .toList();
            needs.stream().filter(to -> edges.add(from + " > " + to)).forEach(open::add);
        }
        return edges;
    }

    @Property(tries = 300, seed = "1")
    void pruningKeepsEveryEdgeAndNoOther(@ForAll Family family, @ForAll long seed) {
        Monorepo repo = random(family, seed);

        assertThat(PlannedArtifact.of(repo.isolate("api").tree(), "api").edges())
                .isEqualTo(productionEdges(repo));
    }

    @Property(tries = 150, seed = "2")
    void conversionToNpmKeepsEveryEdge(@ForAll Family family, @ForAll long seed) {
        Monorepo repo = random(family, seed);
        PlannedArtifact converted = repo.isolate("api", "'forceNpm': true");

        assertThat(converted.paths())
                .contains("package-lock.json")
                .doesNotContain("yarn.lock", "bun.lock", "pnpm-lock.yaml");
        assertThat(PlannedArtifact.of(converted.tree(), "api").edges()).isEqualTo(productionEdges(repo));
    }

    @Property(tries = 100, seed = "5")
    void npmFlagsAsDevOnlyWhatProductionDoesNotNeed(@ForAll long seed) {
        Monorepo repo = random(Family.NPM, seed);
        PlannedArtifact withDev = repo.isolate("api", "'includeDevDependencies': true");
        JsonNode lockfile = withDev.json("package-lock.json");
        lockfile.withObjectProperty("packages").removeIf(entry -> entry.has("dev"));
        String manifest =
                JsonWriter.pretty(Json.filter(withDev.json("package.json"), field -> !field.equals("devDependencies")));
        MemoryTree omitted = withDev.tree()
                .put("package-lock.json", JsonWriter.pretty(lockfile))
                .put("package.json", manifest);

        assertThat(PlannedArtifact.of(omitted, "api").edges()).isEqualTo(productionEdges(repo));
    }

    @Property(tries = 200, seed = "3")
    void pruningTwiceChangesNothing(@ForAll Family family, @ForAll long seed, @ForAll boolean keepShape) {
        String layout = keepShape ? "'layout': 'workspace'" : "'layout': 'isolate'";
        PlannedArtifact once = random(family, seed).isolate("api", layout);

        assertThat(PlannedArtifact.of(once.tree(), "api", layout).text(family.lockfile()))
                .isEqualTo(once.text(family.lockfile()));
    }

    @Property(tries = 200, seed = "4")
    void anUnrelatedAppChangesNothing(@ForAll Family family, @ForAll long seed) {
        Monorepo grown = random(family, seed)
                .published("z@1.0.0", "y@1.0.0")
                .app("web", "z@1.0.0", "p1")
                .file("README.md", "Hello");

        assertThat(grown.isolate("api").textsUnder(""))
                .isEqualTo(random(family, seed).isolate("api").textsUnder(""));
    }
}
