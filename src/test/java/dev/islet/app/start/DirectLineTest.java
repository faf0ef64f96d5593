package dev.islet.app.start;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.app.framework.SelfContained;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DirectLineTest {
    private static final Map<String, String> SCRIPTS = Map.of(
            "serve", "node dist/main.js",
            "migrate", "cd db && node up.js",
            "preboot", "node check.js",
            "boot", "LEVEL=2 node main.js",
            "with-env", "dotenv -e .env --",
            "loop", "npm run loop");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "node main.js                          | node main.js",
                "npm run serve                         | node dist/main.js",
                "pnpm -s serve --port 1                | node dist/main.js --port 1",
                "npm run serve -- --inspect 'a b'      | node dist/main.js --inspect 'a b'",
                "node --run serve                      | node dist/main.js",
                "bun run serve                         | node dist/main.js",
                "bun run src/main.ts                   | bun run src/main.ts",
                "yarn migrate && yarn serve            | (cd db && node up.js) && node dist/main.js",
                "npm run boot                          | node check.js && LEVEL=2 node main.js",
                "A=1 npm run migrate                   | A=1 sh -c 'cd db && node up.js'",
                "cross-env A=1 npm run serve           | A=1 node dist/main.js",
                "npx prisma migrate deploy; pnpm tsx a | prisma migrate deploy; tsx a",
                "pnpm exec next start                  | next start",
                "pnpm with-env next start              | dotenv -e .env -- next start",
                "dotenv -- pnpm serve                  | dotenv -- node dist/main.js"
            })
    void writesOutWhatAManagerWouldRun(String line, String direct) {
        assertThat(DirectLine.of(SCRIPTS, line)).contains(direct);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pnpm --filter api start",
                "yarn workspace api start",
                "npm run absent",
                "npm run loop",
                "run-s migrate serve"
            })
    void givesUpOnWhatOnlyAManagerCanDo(String line) {
        assertThat(DirectLine.of(SCRIPTS, line)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "next start                              | node out/server.js",
                "next start -p ${PORT:-3001} -H 0.0.0.0  | PORT=${PORT:-3001} HOSTNAME=0.0.0.0 node out/server.js",
                "node up.js && dotenv -- next start --port=1 | node up.js && dotenv -- env PORT=1 node out/server.js",
                "node own-server.js                      | node own-server.js"
            })
    void aFrameworksOwnServerKeepsThePortOfItsCommand(String line, String direct) {
        assertThat(DirectLine.withServer(
                        line, new SelfContained("out", "out/server.js", List.of("next start"), "out", "", "")))
                .isEqualTo(direct);
    }
}
