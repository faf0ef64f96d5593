package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.testing.NodeRepo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Takes one needed thing at a time from working applications, and sees a check name it, in an error or as what Islet added. */
@Tag("full")
class RemovalTest extends BuildFixture {
    private static final long SEED = 20261220;
    private static final int APPLICATIONS = 3;

    /** The ways to need something. A computed name is for the start to find. */
    private enum Need {
        FILE,
        LIBRARY_FILE,
        DEPENDENCY,
        COMPUTED_FILE,
        COMPUTED_DEPENDENCY,
        DATA_FILE,
        SCRIPT,
        COMMAND
    }

    @Test
    void eachRemovalIsNamed() {
        Random random = new Random(SEED);
        Map<String, List<Need>> caught = new TreeMap<>();
        for (int i = 0; i < APPLICATIONS; i++) {
            Map<Need, String> names = new EnumMap<>(Need.class);
            Stream.of(Need.values()).forEach(need -> names.put(need, "n" + Long.toHexString(random.nextLong())));
            List<Need> order = new ArrayList<>(List.of(Need.values()));
            Collections.shuffle(order, random);
            boolean module = i % 2 == 1;

            assertThat(warnings(write(names, order, module, null), "")).isEmpty();
            for (Need removed : order.subList(0, i == 0 ? order.size() : 3)) {
                NodeRepo broken = write(names, order, module, removed);
                String check = warnings(broken, "`verify`: false").contains(names.get(removed))
                        ? "without a process"
                        : warnings(broken, "").contains(names.get(removed)) ? "by starting" : "missed";
                caught.computeIfAbsent(check, any -> new ArrayList<>()).add(removed);
            }
        }

        System.out.println(caught);
        assertThat(caught).containsOnlyKeys("without a process", "by starting");
        assertThat(caught.get("by starting"))
                .doesNotContain(Need.FILE, Need.LIBRARY_FILE, Need.DEPENDENCY, Need.SCRIPT, Need.COMMAND);
    }

    private String warnings(NodeRepo application, String options) {
        try (PreparedArtifact product = bench.produce(application.dir(), "@acme/app", options)) {
            return product.plan().warnings().stream().map(Problem::message).collect(Collectors.joining("\n"));
        } catch (IsletException e) {
            return e.problem().message();
        }
    }

    private NodeRepo write(Map<Need, String> names, List<Need> order, boolean module, Need removed) {
        NodeRepo app = new NodeRepo(dir.resolve(UUID.randomUUID().toString()));
        StringBuilder code = new StringBuilder(
                module
                        ? "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);"
                        : "");
        List<String> dependencies = new ArrayList<>(List.of("lib"));
        String load = module ? "import '%s';" : "require('%s');";
        for (Need need : order) {
            String name = names.get(need);
            boolean there = need != removed;
            switch (need) {
                case FILE, COMPUTED_FILE -> app.file("packages/app/src/" + (there ? name : "other") + ".cjs", "");
                case LIBRARY_FILE ->
                    app.pack("lib", "`main`: `src/index.js`", "require('./" + name + "')")
                            .file("packages/lib/src/" + (there ? name : "other") + ".js", "");
                case DATA_FILE -> app.file("packages/app/" + (there ? "src/" : "data/") + name, "");
                case DEPENDENCY, COMPUTED_DEPENDENCY, COMMAND -> {
                    app.pack(
                            name,
                            "`main`: `src/index.js`, `bin`: {`" + name + "`: `src/index.js`}",
                            "#!/usr/bin/env node");
                    dependencies.addAll(there ? List.of(name) : List.of());
                }
                case SCRIPT -> {}
            }
            code.append(
                    switch (need) {
                        case FILE -> load.formatted("./" + name + ".cjs");
                        case LIBRARY_FILE -> load.formatted("@acme/lib");
                        case DEPENDENCY -> load.formatted("@acme/" + name);
                        case COMPUTED_FILE -> "require('./' + '" + name + ".cjs');";
                        case COMPUTED_DEPENDENCY -> "require('@acme/' + '" + name + "');";
                        case DATA_FILE -> "require('fs').readFileSync('" + (there ? "dist/" : "data/") + name + "');";
                        case SCRIPT, COMMAND -> "";
                    });
        }
        String script = names.get(Need.SCRIPT);
        String scripts = "`build`: `cp -r src dist`, `start`: `" + names.get(Need.COMMAND) + " && npm run " + script
                + "`, `" + (removed == Need.SCRIPT ? "other" : script) + "`: `node dist/index.js`";
        String fields = "`files`: [`dist`], `type`: `" + (module ? "module" : "commonjs") + "`, `scripts`: {" + scripts
                + "}, " + NodeRepo.needs(dependencies.toArray(String[]::new));
        return app.pack("app", fields, code.toString()).lock();
    }
}
