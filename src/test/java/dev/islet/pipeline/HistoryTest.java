package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** After each of some random commits, a warm cache, a fresh one and a plain checkout build the same. */
@Tag("full")
class HistoryTest extends BuildFixture {
    private static final int COMMITS = 5;
    private static final List<String> BUILT = List.of("one", "two", "app");
    private static final List<String> FOLDERS =
            List.of("config", "shared/deep", "packages/other", "packages/other/data", "packages/app/notes");
    private static final List<String> NAMES = List.of("a.txt", "logo.png");

    /** Ways to reach the file $F in the folder $D. Each prints what it found. */
    private static final List<String> REACHES = List.of(
            "node -e \"const fs = require('fs'), f = process.argv[1]; console.log(fs.existsSync(f) && fs.readFileSync(f, 'utf8'))\" $D/$F",
            "NODE_OPTIONS=--max-old-space-size=512 node -p \"require('fs').existsSync(process.argv[1])\" $D/$F",
            "mkdir $T && tar -C $D -c . | tar -C $T -x; cat $T/$F",
            "cp -r $D $T; cat $T/$F",
            "find $D/ -type f -name $F -size +0 | wc -l",
            "printf 'all: %s\\n\\t@cat $<\\n' $D/$F | make -s -f -",
            "for file in $D/*.txt $D/*.png; do cat $file; done",
            "ln -s $D $T && cat $T/$F",
            "test -s $D/$F && echo there");

    private HttpServer server;

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void warmFreshAndPlainAgree(long seed) throws IOException {
        Random random = new Random(seed);
        List<String> reached = new ArrayList<>();
        List<String> ways = new ArrayList<>(REACHES);
        Collections.shuffle(ways, random);
        FOLDERS.forEach(folder -> repo.file(folder + "/" + NAMES.get(random.nextInt(NAMES.size())), "first"));
        String generator = serveGenerator(script(ways.subList(0, 2), random, reached));
        for (int i = 0; i < BUILT.size(); i++) {
            String name = BUILT.get(i);
            repo.pack(
                            name,
                            "`main`: `dist/index.js`, `files`: [`dist`], `scripts`: {`build`: `mkdir dist && sh build.sh > dist/index.js`}, "
                                    + generator + (name.equals("app") ? ", " + NodeRepo.needs("one", "two") : ""),
                            "")
                    .file(
                            "packages/" + name + "/build.sh",
                            "ROOT=$(dirname $(dirname $PWD)); cat $ROOT/node_modules/gen/made\n"
                                    + script(ways.subList(3 * i, 3 * i + 3), random, reached));
        }
        repo.pack("other", "", "");
        Programs.run(
                repo.dir(),
                Map.of(),
                "npm install --package-lock-only --ignore-scripts --no-audit --cache " + dir.resolve("npm"));

        Set<Map<String, String>> seen = new HashSet<>();
        for (int commit = 0; commit < COMMITS; commit++) {
            String path = reached.get(random.nextInt(reached.size()));
            if (!Files.deleteIfExists(repo.dir().resolve(path)) || random.nextBoolean()) {
                repo.file(path, "v" + commit);
            }
            Map<String, String> plain = inPlainCheckout(commit);
            seen.add(plain);

            assertThat(builtOn(bench)).as("warm, after %s", path).isEqualTo(plain);
            assertThat(builtOn(new Workbench(dir.resolve("fresh-" + commit))))
                    .as("fresh, after %s", path)
                    .isEqualTo(plain);
        }
        assertThat(seen).hasSizeGreaterThan(2);
    }

    /** Every path is computed, so that no search of the scripts' text finds it. */
    private static String script(List<String> ways, Random random, List<String> reached) {
        StringBuilder script = new StringBuilder("exec 2>/dev/null\n");
        for (String way : ways) {
            String folder = FOLDERS.get(random.nextInt(FOLDERS.size()));
            String name = NAMES.get(random.nextInt(NAMES.size()));
            reached.add(folder + "/" + name);
            script.append("D=$ROOT/$(echo %s | tr 'A-Z:' 'a-z/'); F=%s; T=$(mktemp -u); %s; rm -rf $T; echo '|'\n"
                    .formatted(folder.toUpperCase(Locale.ROOT).replace('/', ':'), name, way));
        }
        return script.toString();
    }

    /** A dependency whose install script reaches into the repository too. Returns its declaration. */
    private String serveGenerator(String script) throws IOException {
        new NodeRepo(dir.resolve("package"))
                .json(
                        "package.json",
                        "{`name`: `gen`, `version`: `1.0.0`, `scripts`: {`postinstall`: `sh install.sh > made`}}")
                .file("install.sh", "ROOT=$INIT_CWD\n" + script);
        Programs.run(dir, Map.of(), "tar czf gen.tgz package");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            byte[] tarball = Files.readAllBytes(dir.resolve("gen.tgz"));
            exchange.sendResponseHeaders(200, tarball.length);
            exchange.getResponseBody().write(tarball);
            exchange.close();
        });
        server.start();
        return "`devDependencies`: {`gen`: `http://127.0.0.1:"
                + server.getAddress().getPort() + "/gen.tgz`}";
    }

    @AfterEach
    void stopServing() {
        server.stop(0);
    }

    private Map<String, String> builtOn(Workbench workbench) throws IOException {
        return results(workbench.unpack(repo.dir(), "@acme/app", "`verify`: false"));
    }

    private Map<String, String> inPlainCheckout(int commit) throws IOException {
        // Git has no empty folders.
        Path checkout = dir.resolve("plain-" + commit);
        Programs.run(repo.dir(), Map.of(), "find . -mindepth 1 -type d -empty -delete && cp -r . " + checkout);
        Programs.run(
                checkout,
                Map.of(),
                "npm ci --no-audit --cache " + dir.resolve("npm")
                        + " && for p in one two app; do (cd packages/$p && mkdir dist && sh build.sh > dist/index.js); done && cp -r packages/app/dist .");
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
