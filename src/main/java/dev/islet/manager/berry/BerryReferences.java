package dev.islet.manager.berry;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.lockfile.SettingReferences;
import dev.islet.pack.SecretScanner;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes the settings in .yarnrc.yml that name a file, or count on a cache, hold in the artifact. */
record BerryReferences(SettingReferences references) {
    private static final String ENV_FILES = "injectEnvironmentFiles";
    private static final List<String> DEFAULT_ENV_FILES = List.of(".env.yarn?");
    private static final String KEY = "httpsKeyFilePath";
    private static final String CERTIFICATE = "httpsCertFilePath";

    void carry(ObjectNode yarnrc) {
        List<String> named = yarnrc.has(ENV_FILES) ? Json.strings(yarnrc.path(ENV_FILES)) : DEFAULT_ENV_FILES;
        // Yarn 4 is the first to read any.
        boolean reads = yarnrc.has(ENV_FILES)
                || !List.of(2, 3)
                        .contains(VersionRanges.major(
                                references.cut().workspace().manager().version()));
        List<String> carried = reads ? named.stream().map(this::envFile).toList() : named;
        if (!carried.equals(named)) {
            yarnrc.set(ENV_FILES, Json.array(carried));
        }
        carryCertificates(yarnrc);
        for (JsonNode host : yarnrc.path("networkSettings")) {
            if (host instanceof ObjectNode settings) {
                carryCertificates(settings);
            }
        }
        dropIf(yarnrc, "enableOfflineMode", "true");
        dropIf(yarnrc, "enableImmutableCache", "true");
        // Beside settings for single hosts, this is a policy and says nothing of the cache.
        if (!yarnrc.has("networkSettings")) {
            dropIf(yarnrc, "enableNetwork", "false");
        }
        // They hold the whole monorepo to its committed files and its rules.
        yarnrc.remove(List.of("immutablePatterns", "enableConstraintsChecks"));
    }

    /** Yarn runs no command at all without such a file, unless its name ends in a question mark. */
    private String envFile(String written) {
        boolean optional = written.endsWith("?");
        String path = optional ? written.substring(0, written.length() - 1) : written;
        Optional<String> committed = references.committed(path, "");
        if (committed.isPresent() && !(optional && holdsSecret(committed.get()))) {
            return references.shipFile(path) + (optional ? "?" : "");
        }
        if (optional ? committed.isEmpty() : !SettingReferences.isRelative(path)) {
            return written;
        }
        references.leftOut(
                path + " of " + ENV_FILES,
                optional ? "it seems to hold a secret" : "it isn't committed",
                "Set its variables where the artifact is installed and run. To ship the file, name it in extraFiles.");
        return path + "?";
    }

    private boolean holdsSecret(String path) {
        Workspace workspace = references.cut().workspace();
        return workspace
                .file(path)
                .flatMap(file -> SecretScanner.find(
                        ArtifactFile.copy(file.name(), workspace.tree(), file),
                        workspace.documents().cache()))
                .isPresent();
    }

    private void carryCertificates(ObjectNode settings) {
        if (references.committed(Json.text(settings.path(KEY)), "").isPresent()) {
            settings.remove(List.of(KEY, CERTIFICATE));
            references.leftOut(
                    KEY,
                    "it names a private key",
                    "Set YARN_HTTPS_KEY_FILE_PATH and YARN_HTTPS_CERT_FILE_PATH where the artifact is installed.");
        }
        for (String key : List.of("httpsCaFilePath", "caFilePath", CERTIFICATE)) {
            if (settings.path(key).isString()) {
                settings.put(key, references.shipFile(Json.text(settings.path(key))));
            }
        }
    }

    private void dropIf(ObjectNode yarnrc, String key, String value) {
        if (Json.text(yarnrc.path(key)).equals(value)) {
            yarnrc.remove(key);
            references.needsCache(key);
        }
    }
}
