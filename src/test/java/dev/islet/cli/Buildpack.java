package dev.islet.cli;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.pipeline.RealManagers;
import dev.islet.problem.CoreCode;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Installs and starts an upload with the manager and the commands that Google's Node buildpack would take. */
final class Buildpack {
    static final String OFFLINE = "bwrap --dev-bind / / --unshare-net --die-with-parent ";
    static final Path SCRIPTS = Path.of("src/test/resources/firebase").toAbsolutePath();

    private final Path app;
    private final Family family;
    private final Map<String, String> environment;

    Buildpack(Path app) throws IOException {
        this.app = app;
        this.family = detect();
        JsonNode manifest = json(app.resolve("package.json"));
        String pinned = family == Family.NPM
                ? "11"
                : Json.text(manifest.path("packageManager")).replaceFirst(".*@", "");
        String version = manifest.path("engines").path(family.command()).asString(pinned);
        if (version.isEmpty()) {
            throw new AssertionError("The buildpack would choose its own " + family.command());
        }
        this.environment = RealManagers.environment(app.resolve(".."), family, version);
        environment.putAll(Map.of("NODE_ENV", "production", "CI", "true"));
    }

    static JsonNode json(Path file) throws IOException {
        return Json.parse(Files.readString(file), Syntax.of(file.toString(), CoreCode.INVALID_CONFIG));
    }

    private Family detect() throws IOException {
        if (Files.exists(app.resolve("yarn.lock"))) {
            return Files.readString(app.resolve("yarn.lock")).contains("__metadata:")
                    ? Family.YARN_BERRY
                    : Family.YARN_CLASSIC;
        }
        return Files.exists(app.resolve("pnpm-lock.yaml"))
                ? Family.PNPM
                : Files.exists(app.resolve("bun.lock")) ? Family.BUN : Family.NPM;
    }

    Family family() {
        return family;
    }

    Buildpack install() {
        Programs.run(
                app,
                environment,
                switch (family) {
                    case NPM -> "npm ci --quiet --no-fund --no-audit";
                    case PNPM -> "pnpm install --prod";
                    case YARN_CLASSIC ->
                        "mkdir -p $PWD-layer/yarn/node_modules && ln -s $PWD-layer/yarn/node_modules . && yarn install"
                                + " --non-interactive --prefer-offline --modules-folder=$PWD-layer/yarn/node_modules --frozen-lockfile";
                    case YARN_BERRY -> "yarn install --immutable";
                    case BUN -> "bun install --frozen-lockfile";
                });
        return this;
    }

    /** @param addedFramework the one that the buildpack brings, which it offers only under some managers */
    String callFunction(String name, Path addedFramework) {
        String own = "node_modules/.bin/functions-framework";
        boolean adds = family != Family.PNPM && family != Family.BUN && !Files.exists(app.resolve(own));
        String server = Files.exists(app.resolve(".pnp.cjs"))
                ? "yarn functions-framework"
                : adds ? addedFramework.toString() : own;
        return Programs.run(
                app,
                environment,
                "FUNCTION_TARGET=" + name + " " + OFFLINE + "node " + SCRIPTS.resolve("call.cjs") + " " + server);
    }
}
