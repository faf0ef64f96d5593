package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.monorepo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.action.ToolVersions;
import dev.islet.app.start.TargetDockerfile;
import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a repository declares of its start, and of its Node, comes before a guess. */
class DeclaredStartTest {
    private static Monorepo api(String scripts) {
        return monorepo(Family.PNPM)
                .app("api", "dev:tsx@1.0.0", "dev:nodemon@1.0.0")
                .with("apps/api", "{'scripts': {" + scripts + "}}")
                .file("apps/api/bin/www.js", "")
                .file("apps/api/src/main.ts", "")
                .built("apps/api/dist/main.js", "");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "Procfile   # release: node index.js|web: node bin/www.js --port $PORT       # node bin/www.js --port $PORT",
                "Procfile   # worker: node bin/www.js                                        # node bin/www.js",
                "Procfile   # web: node apps/api/bin/www.js                                  # node ./bin/www.js",
                "Procfile   # web: cd apps/api && node bin/www.js                            # node bin/www.js",
                "Procfile   # web: pnpm --filter api serve                                   # pnpm serve",
                "Dockerfile # FROM a AS build|CMD node index.js|FROM b|CMD [\"node\", \"/app/bin/www.js\"] # node ./bin/www.js",
                "Dockerfile # FROM a|ENTRYPOINT [\"/bin/sh\", \"-c\"]|CMD [\"npm run serve\"] # npm run serve",
                "Dockerfile # from a|entrypoint [\"/sbin/tini\", \"--\"]|cmd node \\|  bin/www.js # node bin/www.js",
                "Dockerfile # FROM a|ENTRYPOINT [\"./entry.sh\"]|CMD [\"sh\", \"-c\", \"node index.js && node bin/www.js\"] # node index.js && node bin/www.js",
            })
    void aDeclaredCommandStartsIt(String file, String lines, String start) {
        for (String lineEnd : List.of("\n", "\r\n")) {
            PlannedArtifact artifact = api("'serve': 'node bin/www.js'")
                    .file("apps/api/" + file, "\uFEFF" + lines.replace("|", lineEnd) + lineEnd)
                    .isolate("api");

            assertThat(artifact.start()).isEqualTo("server: " + start);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Dockerfile            # WORKDIR /srv|COPY --from=a /app/apps/api/bin/www.js ./run.js|CMD node run.js # node ./bin/www.js",
                "Dockerfile.api        # WORKDIR /app|COPY . .|WORKDIR apps/api|CMD node bin/www.js                   # node ./bin/www.js",
                "docker/api/Dockerfile # RUN pnpm --filter=api deploy /out|FROM b|COPY --from=a /out .|CMD node bin/www.js # node bin/www.js",
                "Dockerfile            # COPY apps/api/dist lib|COPY apps/web/bin bin|CMD node bin/www.js             # node index.js",
                "Dockerfile.dev        # CMD node apps/api/bin/www.js                                                 # node index.js"
            })
    void aDockerfileAboveItCountsIfItRunsThisPackage(String file, String lines, String start) {
        assertThat(api("'start': 'nest start'")
                        .file(file, "FROM a\n" + lines.replace('|', '\n'))
                        .isolate("api")
                        .start())
                .isEqualTo("server: " + start);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "CMD ./run.sh # set -e|if [ -n \"$A\" ]; then|  cp a b|fi|node bin/www.js # node bin/www.js",
                "COPY run.sh /bin/|ENTRYPOINT [\"/bin/run.sh\"] # chown -R node /data|exec node bin/www.js \"$@\" # node bin/www.js",
                "CMD [\"sh\", \"run.sh\"] # node bin/www.js &|exec nginx # node index.js"
            })
    void theLastCommandOfAnImagesShellScriptStartsIt(String lines, String script, String start) {
        assertThat(api("'start': 'nest start'")
                        .file("apps/api/Dockerfile", "FROM a\n" + lines.replace('|', '\n'))
                        .file("apps/api/run.sh", "#!/bin/sh\n" + script.replace('|', '\n') + "\n")
                        .isolate("api")
                        .start())
                .isEqualTo("server: " + start);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "RUN env NODE_ENV=production npm run build # NODE_ENV=${NODE_ENV:-production} run build",
                "ENV NODE_ENV production|RUN npm ci && npm run build # NODE_ENV=${NODE_ENV:-production} run build",
                "RUN npm run build:node # run build:node",
                "ENV NODE_ENV=production|FROM b|RUN npm run build|ENV NODE_ENV=production #"
            })
    void aDockerfileSaysHowItIsBuilt(String lines, String line) {
        Monorepo repo = api("'build': 'tsc', 'build:node': 'tsc'")
                .file("apps/api/Dockerfile", "FROM a\n" + lines.replace('|', '\n'));
        Selection selection = new Isolator(Limits.DEFAULT, ContentCache.NONE).select(repo.tree(), "api", Options.NONE);

        assertThat(TargetDockerfile.of(selection.workspace(), selection.target())
                        .orElseThrow()
                        .buildLine("run "::concat))
                .isEqualTo(Optional.ofNullable(line));
    }

    @ParameterizedTest
    @CsvSource({
        "Procfile, web: pnpm --filter api start",
        "Procfile, web: ./no-such-script.sh",
        "Dockerfile, CMD node bin/www.js",
        "Dockerfile, CMD nginx"
    })
    void aStartThatWorksStaysBesideADeclarationThatAddsNothing(String file, String text) {
        assertThat(api("'start': 'node dist/main.js'")
                        .file("apps/api/" + file, text)
                        .isolate("api")
                        .start())
                .isEqualTo("server: node dist/main.js");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "'start': 'nodemon -w bin bin/www.js'                      # node bin/www.js",
                "'start': 'node --watch --env-file=.env bin/www.js'        # node --env-file-if-exists=.env bin/www.js",
                "'start': 'node --env-file .env --env-file=index.js bin/www.js' # node --env-file-if-exists=.env --env-file=index.js bin/www.js",
                "'start': 'nodemon' # node index.js",
                "'start': 'nodemon src/main.ts'                            # node index.js",
                "'prestart': 'node bin/www.js', 'start': 'nest start'      # node bin/www.js && node index.js",
                "'prestart': 'tsc && node bin/www.js', 'start': 'nest start', 'start:prod': 'node dist/main.js' # node bin/www.js && node dist/main.js",
            })
    void aWatcherGivesWayAndWhatRanBeforeItStillDoes(String scripts, String start) {
        assertThat(api(scripts).isolate("api").start()).isEqualTo("server: " + start);
    }

    @Test
    void aServerStaysAServerBesideAVitePage() {
        PlannedArtifact artifact = monorepo(Family.PNPM)
                .app("api", "dev:vite@1.0.0", "dev:tsx@1.0.0")
                .without("apps/api", "main", "index.js")
                .with("apps/api", "{'scripts': {'start': 'tsx watch server.ts'}}")
                .file("apps/api/server.ts", "")
                .file("apps/api/index.html", "")
                .built("apps/api/dist/index.html", "")
                .built("apps/api/dist/assets/index.js", "")
                .isolate("api");

        assertThat(artifact.start()).isEqualTo("server: vite: tsx server.ts");
        assertThat(artifact.dependencies("")).containsExactly("tsx");
    }

    @Test
    void pickedAndCheckedScriptsShipBesideTheStart() {
        Monorepo repo = api(
                "'start': 'node dist/main.js', 'seed': 'node bin/www.js', 'migrate': 'tsx src/main.ts', 'lint': 'eslint'");

        PlannedArtifact artifact = repo.isolate("api", "'pickFromScripts': ['seed']", "'checkScripts': ['migrate']");

        assertThat(artifact.scripts("")).containsOnlyKeys("start", "seed", "migrate");
        assertThat(artifact.dependencies("")).containsExactly("tsx");
        assertThat(repo.refusal("api", "'checkScripts': ['migrat']").describe()).contains("invalid-option", "migrate");
    }

    private static List<String> nodeOf(Monorepo repo) {
        return ToolVersions.of(
                        new Isolator(Limits.DEFAULT, ContentCache.NONE).select(repo.tree(), "api", Options.NONE),
                        Family.PNPM)
                .node();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '~',
            value = {
                ".nvmrc              ; # the team's|v20.11.1 # since May          ; 20.11.1",
                ".nvmrc              ; lts/fermium                                ; 14",
                ".nvmrc              ; lts/Krypton                                ; 24",
                ".nvmrc              ; lts/*                                      ; ~~",
                "apps/.node-version  ; 22                                         ; 22",
                ".tool-versions      ; python 3.12|nodejs 20.20.2 18.20.8         ; 20.20.2",
                ".tool-versions      ; python 3.12                                ; ~~",
                "mise.toml           ; [tools]|node = { version = \"22.3\" }      ; 22.3",
                "apps/api/Dockerfile ; ARG V=\"20.9\"|FROM --platform=x node:${V}-alpine AS a|FROM a ; 20",
                "Dockerfile          ; FROM example.com/library/node:22-slim|FROM nginx:1 ; 22",
            })
    void everyUsualFilePinsNode(String file, String lines, String pin) {
        assertThat(String.join(",", nodeOf(api("").file(file, lines.replace("|", "\r\n")))))
                .isEqualTo(pin);
    }

    @ParameterizedTest
    @CsvSource({"EXPOSE 8081, server", "USER node, command"})
    void aCommandWhoseImageExposesAPortIsAServer(String line, String kind) {
        assertThat(api("").with("apps/api", "{'bin': 'bin/www.js'}")
                        .file("apps/api/Dockerfile", "FROM a\n" + line)
                        .isolate("api")
                        .start())
                .isEqualTo(kind + ": node bin/www.js");
    }

    @Test
    void aPinThatCannotBeReadFailsTheJob() {
        assertThatThrownBy(() -> nodeOf(api("").file(".nvmrc", "lts/unobtainium")))
                .hasMessageContainingAll("invalid-config", ".nvmrc", "unobtainium");
    }
}
