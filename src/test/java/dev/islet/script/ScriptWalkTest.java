package dev.islet.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptWalkTest {
    private static final Map<String, String> SCRIPTS = Map.of(
            "with-env",
            "dotenv -e ../../.env --",
            "serve",
            "node server.js",
            "preserve",
            "check",
            "db:a",
            "a",
            "db:b",
            "b",
            "loop",
            "yarn loop");

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "A=1 B='x y' next start -p 3000            # next",
                "tsc && node dist/a.js > log 2>&1 | pretty # tsc node pretty",
                "echo 'a && b; c'                          # echo",
                "cross-env MODE=live npm run -s serve      # cross-env check node",
                "pnpm with-env next start                  # dotenv next",
                "node --run serve                          # node",
                "run-s db:*                                # run-s a b",
                "concurrently npm:db:a 'pretty it'         # concurrently a pretty",
                "npx prisma migrate deploy                 # prisma",
                "npx -y cowsay; npx only-allow pnpm        # ~~",
                "sh -c 'cd dist && node main'              # sh cd node",
                "bun run --hot src/a.ts                    # bun",
                "pnpm --filter db serve                    # ~~",
                "node $(find-main) `port`                  # node find-main port",
                "if test -f a; then npm run db:a; fi       # test a",
                "yarn loop                                 # ~~",
            })
    void findsTheProgramsThatALineRuns(String line, String programs) {
        assertThat(ScriptWalk.ofLine(SCRIPTS, line).calls().stream()
                        .map(ProgramCall::program)
                        .sorted())
                .containsExactlyElementsOf(Stream.of(programs.split(" "))
                        .filter(word -> !word.isEmpty())
                        .sorted()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "node -r dotenv/config --env-file .env ./dist/main # dist/main",
                "cd build && node bin/server.js -p 80              # build/bin/server.js",
                "tsx watch --tsconfig a.json 'src/my app.ts'       # src/my app.ts",
                "node dist\\main.js                                # dist/main.js",
                "nodemon --watch src dist/a.js                     # dist/a.js",
                "node -e 'require(1)'                              # ~~",
                "bun build src/a.ts                                # ~~",
            })
    void findsTheFileThatARuntimeRuns(String line, String file) {
        assertThat(ScriptWalk.ofLine(Map.of(), line).calls().stream()
                        .flatMap(call -> call.entry().stream())
                        .collect(Collectors.joining()))
                .isEqualTo(file);
    }

    @Test
    void keepsTheScriptsThatWrappersCall() {
        assertThat(ScriptWalk.ofLine(SCRIPTS, "cross-env A=1 npm run serve && concurrently npm:db:*")
                        .scripts())
                .containsExactlyInAnyOrder("preserve", "serve", "db:a", "db:b");
    }
}
