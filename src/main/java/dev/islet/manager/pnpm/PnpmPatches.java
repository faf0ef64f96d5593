package dev.islet.manager.pnpm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.lockfile.LocalModules;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Ships the patches that a cut's packages have. pnpm refuses one that nothing uses. */
record PnpmPatches(PrunedWorkspace cut, PnpmSettings settings) {
    private static final int SHA256_LENGTH = 64;

    /** Puts each shipped patch's file into {@code patchFiles}, and gives the lockfile's record of them. */
    ObjectNode ship(List<PnpmFile> files, ObjectNode patchFiles) {
        List<LockedPackage> patched = cut.graph().nodes().stream()
                .filter(node -> !node.patch().isEmpty())
                .toList();
        ObjectNode kept = Json.object();
        for (PnpmFile file : files) {
            file.main().path("patchedDependencies").forEachEntry((selector, recorded) -> {
                String hash = Json.text(recorded.isObject() ? recorded.path("hash") : recorded);
                if (!settings.namesPatch(selector) && settings.comeFromHooks()) {
                    // The hook names the file again, wherever the target has moved.
                    String path = RepoPaths.normalize(Json.text(recorded.path("path")));
                    if (!LocalModules.isInstalled(path) && cut.workspace().hasFile(path)) {
                        cut.shipAt(path, path, "The patch for " + selector);
                    }
                    kept.set(selector, recorded);
                } else if (patched.stream()
                        .anyMatch(node -> node.patch().equals(hash) && PackageSelectors.covers(selector, node))) {
                    String path = settings.patchFile(selector, recorded, file);
                    String place = path;
                    // A config dependency brings its patches along.
                    if (!LocalModules.isInstalled(path)) {
                        place = cut.ship(path, "The patch for " + selector);
                        requireHash(file, path, hash);
                    }
                    patchFiles.put(selector, place);
                    kept.set(
                            selector,
                            recorded.isObject() ? Json.shallowCopy(recorded).put("path", place) : recorded);
                }
            });
        }
        return kept;
    }

    /** pnpm 10 and later record a SHA-256 of the patch with Unix line ends; earlier ones an MD5 in base 32. */
    private void requireHash(PnpmFile file, String path, String hash) {
        SourceTree tree = cut.workspace().tree();
        Entry patch = cut.workspace().file(path).orElse(null);
        if (hash.length() == SHA256_LENGTH
                && patch != null
                && tree.size(patch) <= cut.workspace().documents().limits().lockfileSize()
                && !Sha256.of(new String(tree.read(patch), UTF_8).replace("\r\n", "\n"))
                        .equals(hash)) {
            throw file.errors()
                    .outdated(
                            patch.path() + " has changed since " + file.errors().file() + " was written.");
        }
    }
}
