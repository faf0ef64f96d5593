package dev.islet.affected;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.testing.GitRepo;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.RunningIslet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** After each of some random commits, the service's answer is held against the digests of real jobs, with real builds. */
@Tag("full")
class AffectedHistoryTest {
    private static final long SEED = 1;
    private static final List<String> TARGETS = List.of("site", "api", "plain");

    /** Each reaches a target in another way, or none. */
    private static final List<String> FILES = List.of(
            "VERSION",
            "packages/data/words.txt",
            "packages/preset/src/index.js",
            "packages/tool/src/index.js",
            "packages/hoisted/src/index.js",
            "packages/core/src/index.js",
            "vendor/local/index.js",
            "shared/util.js",
            "packages/plain/note.txt",
            "packages/unrelated/src/index.js",
            "docs/guide.md",
            "README.md");

    private final RunningIslet islet = RunningIslet.shared();

    @TempDir
    Path dir;

    @Test
    void noJobDiffersThatWasCalledUnchanged() {
        GitRepo git = GitRepo.create(dir);
        write(new NodeRepo(dir));
        String base = git.commit("Start");
        Map<String, String> deployed = digests(base);
        List<String> files = new ArrayList<>(FILES);
        Collections.shuffle(files, new Random(SEED));
        Set<String> changedSomething = new TreeSet<>();
        Set<String> affectedNothing = new TreeSet<>();

        for (String file : files) {
            String commit = git.write(file, "module.exports = 'new';").commit("Change " + file);
            Map<String, String> digests = digests(commit);
            List<String> affected = affected(base, commit);
            for (String target : TARGETS) {
                if (!digests.get(target).equals(deployed.get(target))) {
                    assertThat(affected).as("after %s", file).contains("packages/" + target);
                    changedSomething.add(file);
                }
            }
            if (affected.isEmpty()) {
                affectedNothing.add(file);
            }
            base = commit;
            deployed = digests;
        }

        assertThat(changedSomething).containsExactlyInAnyOrderElementsOf(FILES.subList(0, 9));
        assertThat(affectedNothing).containsExactlyInAnyOrderElementsOf(FILES.subList(9, 12));
    }

    private static void write(NodeRepo repo) {
        Stream.of("data", "preset", "tool", "hoisted", "unrelated")
                .forEach(name -> repo.pack(name, "`main`: `src/index.js`", ""));
        FILES.forEach(file -> repo.file(file, "module.exports = 'old';"));
        String built = "`main`: `dist/index.js`, `scripts`: {`build`: `node src/index.js`}, ";
        // A script that names the root would count every package; this one hides the way there.
        String writes =
                "const fs = require('fs'), path = require('path'), root = process.cwd().split(path.sep).slice(0, -2).join(path.sep);"
                        + "fs.mkdirSync('dist'); fs.writeFileSync('dist/index.js', '//' + [%s]);";
        repo.root("`devDependencies`: {`@acme/tool`: `*`}")
                .json("vendor/local/package.json", "{`name`: `local`, `version`: `1.0.0`}")
                .pack("core", "`main`: `src/index.js`", "module.exports = 'old';")
                .pack(
                        "site",
                        built + "`devDependencies`: {`@acme/preset`: `*`}",
                        writes.formatted("require('@acme/preset'), require('@acme/tool'),"
                                + " fs.readFileSync(path.join(root, 'version'.toUpperCase()))"))
                .pack(
                        "api",
                        built + NodeRepo.needs("core"),
                        writes.formatted("require('@acme/hoisted'),"
                                + " fs.readFileSync(path.join(root, 'packages', 'data', 'words.txt'))"))
                .pack(
                        "plain",
                        "`main`: `src/index.js`, `dependencies`: {`local`: `file:../../vendor/local`}",
                        "require('../../../shared/util')")
                .lock();
    }

    private Map<String, String> digests(String commit) {
        Map<String, String> digests = new TreeMap<>();
        for (String target : TARGETS) {
            ObjectNode request = request(commit).put("target", "packages/" + target);
            JsonNode job = islet.run(JsonWriter.compact(request));
            assertThat(job.get("status").asString()).as(job.toString()).isEqualTo("succeeded");
            digests.put(target, job.at("/artifact/digest").asString());
        }
        return digests;
    }

    private List<String> affected(String base, String commit) {
        ObjectNode request = request(commit).put("base", base).put("targets", "packages/{site,api,plain}");
        JsonNode targets =
                islet.post("/v1/affected", JsonWriter.compact(request)).json().get("targets");
        assertThat(targets).hasSameSizeAs(TARGETS);
        return targets.valueStream()
                .filter(target -> target.get("affected").asBoolean())
                .map(target -> target.get("folder").asString())
                .toList();
    }

    private ObjectNode request(String commit) {
        ObjectNode request = Json.object().put("repoUrl", dir.toString()).put("ref", commit);
        request.putObject("options").put("verify", false);
        return request;
    }
}
