package dev.islet.build;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.source.RepoPaths;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** After each of some random commits, a warm service, a fresh one and a plain checkout build the same. */
@Tag("full")
class HistoryTest extends BuildFixture {
    private static final int COMMITS = 7;

    /** Every path is computed, so that no search of the scripts' text finds it. */
    private static final String GENERATOR = """
        const fs = require('fs'), path = require('path');
        module.exports = (root, places) => places.map(([how, ...names]) => {
          const at = path.join(root, ...names);
          if (!fs.existsSync(at)) return 'none';
          if (how == 'shell') return require('child_process').execFileSync('cat', [at], { encoding: 'utf8' });
          return how == 'list' ? fs.readdirSync(at).join() : how == 'read' ? fs.readFileSync(at, 'utf8') : 'there';
        }).join('|');
        """;

    private static final List<String> FILES = List.of(
            "config/prod.json",
            "VERSION",
            "shared/a.txt",
            "shared/b.txt",
            "assets/logo.png",
            "packages/other/data/a.txt",
            "packages/other/flag",
            "packages/app/schema.txt",
            "packages/one/note.txt");

    private HttpServer server;

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void warmFreshAndPlainAgree(long seed) throws IOException {
        Random random = new Random(seed);
        List<String> reached = new ArrayList<>();
        write(random, reached);
        bench.workers = (int) seed;

        for (int commit = 0; commit < COMMITS; commit++) {
            String path = reached.get(random.nextInt(reached.size()));
            if (!Files.deleteIfExists(repo.dir().resolve(path)) || random.nextBoolean()) {
                repo.file(path, "v" + commit);
            }
            Map<String, String> plain = inPlainCheckout(commit);

            assertThat(results(bench.unpack(repo.dir(), "@acme/app", "`verify`: false")))
                    .as("warm, after %s", path)
                    .isEqualTo(plain);
            assertThat(results(new Workbench(dir.resolve("fresh-" + commit))
                            .unpack(repo.dir(), "@acme/app", "`verify`: false")))
                    .as("fresh, after %s", path)
                    .isEqualTo(plain);
        }

        repo.file("packages/unrelated/src/index.js", "changed").file("packages/unrelated/new.js", "");
        bench.unpack(repo.dir(), "@acme/app", "`verify`: false");
        assertThat(bench.slow).isFalse();
    }

    private void write(Random random, List<String> reached) throws IOException {
        repo.json(
                        "vendor/package/package.json",
                        "{`name`: `gen`, `version`: `1.0.0`, `scripts`: {`postinstall`: `node install.js`}}")
                .file("vendor/package/index.js", GENERATOR)
                .file(
                        "vendor/package/install.js",
                        "require('fs').writeFileSync('made', require('.')(process.env.INIT_CWD, "
                                + places(random, reached) + "))");
        Programs.run(repo.dir(), Map.of(), "tar czf " + dir.resolve("gen.tgz") + " -C vendor package && rm -r vendor");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] tarball = Files.readAllBytes(dir.resolve("gen.tgz"));
            exchange.sendResponseHeaders(200, tarball.length);
            exchange.getResponseBody().write(tarball);
            exchange.close();
        });
        server.start();
        String generator = "`devDependencies`: {`gen`: `http://127.0.0.1:"
                + server.getAddress().getPort() + "/gen.tgz`}";
        for (String name : List.of("one", "two", "app")) {
            String build =
                    "const fs = require('fs'); fs.mkdirSync('dist'); fs.writeFileSync('dist/index.js', '//' + fs.readFileSync(require.resolve('gen/made')) + require('gen')(require('path').dirname(require('path').dirname(process.cwd())), "
                            + places(random, reached) + "))";
            repo.pack(
                    name,
                    "`main`: `dist/index.js`, `scripts`: {`build`: `node src/index.js`}, " + generator
                            + (name.equals("app") ? ", " + NodeRepo.needs("one", "two") : ""),
                    build);
        }
        repo.pack("other", "", "").pack("unrelated", "", "");
        Programs.run(
                repo.dir(),
                Map.of(),
                "npm install --package-lock-only --ignore-scripts --no-audit --cache " + dir.resolve("npm"));
    }

    @AfterEach
    void stopServing() {
        server.stop(0);
    }

    private static String places(Random random, List<String> reached) {
        List<String> places = new ArrayList<>();
        for (String how : List.of("read", "shell", "exists", "list")) {
            List<String> choices = FILES.stream()
                    .filter(file -> !how.equals("list") || file.matches("(shared|packages/other/data)/.*"))
                    .toList();
            String path = choices.get(random.nextInt(choices.size()));
            reached.add(path);
            places.add("['" + how + "', '" + (how.equals("list") ? RepoPaths.parent(path) : path).replace("/", "', '")
                    + "']");
        }
        return places.toString();
    }

    private Map<String, String> inPlainCheckout(int commit) throws IOException {
        // Git has no empty folders.
        Path checkout = dir.resolve("plain-" + commit);
        Programs.run(repo.dir(), Map.of(), "find . -mindepth 1 -type d -empty -delete && cp -r . " + checkout);
        Programs.run(
                checkout,
                Map.of(),
                "npm ci --no-audit --cache " + dir.resolve("npm")
                        + " && for p in one two app; do (cd packages/$p && node src/index.js); done && cp -r packages/app/dist .");
        return results(checkout);
    }

    private static Map<String, String> results(Path folder) throws IOException {
        Map<String, String> results = new TreeMap<>();
        for (String file : List.of("dist/index.js", "packages/one/dist/index.js", "packages/two/dist/index.js")) {
            results.put(file, Files.readString(folder.resolve(file)));
        }
        return results;
    }
}
