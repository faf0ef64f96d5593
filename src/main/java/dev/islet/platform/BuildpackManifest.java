package dev.islet.platform;

import dev.islet.document.Json;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Selection;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Manager;
import dev.islet.workspace.VersionRanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Changes a copy of an artifact's package.json so that Google's buildpack installs and starts it as the monorepo would. */
final class BuildpackManifest {
    private static final String EXACT = "\\d+\\.\\d+\\.\\d+(-[\\w.-]+)?";

    private final Selection selection;
    private final BuildpackManager manager;
    private final ObjectNode manifest;
    private final List<Contents.Change> changes = new ArrayList<>();

    BuildpackManifest(Selection selection, ObjectNode shipped) {
        this.selection = selection;
        this.manager = BuildpackManager.of(selection);
        this.manifest = shipped.deepCopy();
    }

    ObjectNode json() {
        return manifest;
    }

    List<Contents.Change> changes() {
        return changes;
    }

    /**
     * The buildpack takes the newest match of {@code engines}, else {@code packageManager}, else a release of its own.
     *
     * @param releases the manager's releases that Islet would take where the repository pins none, the best first
     */
    void pinManager(List<String> releases) {
        Manager source = selection.workspace().manager();
        String command = manager.command();
        String range = Json.text(manifest.path("engines").path(command)).strip();
        boolean settled = range.isEmpty()
                && (manager.support().comesWithNode()
                        || Json.text(manifest.path("packageManager")).matches(command + "@" + EXACT));
        if (settled || source.family() != manager.family()) {
            return;
        }
        String version = Optional.ofNullable(source.version())
                .or(() -> Optional.of(range).filter(text -> text.matches(EXACT)))
                .or(() -> releases.stream()
                        .filter(release -> VersionRanges.satisfies(release, range))
                        .findFirst())
                .orElseThrow(() -> new IsletException(
                                PlatformCode.PLATFORM_MANAGER_VERSION,
                                "Google's buildpack would take the newest " + command + " that matches \"" + range
                                        + "\", and Islet can't tell which one wrote the lockfile.")
                        .withHint("Set packageManager in the root's package.json to " + command
                                + "@ and the exact version that you use.")
                        .inFile(selection.workspace().pathOf("package.json")));
        if (!version.equals(range)) {
            manifest.set("engines", Json.shallowCopy(manifest.path("engines")).put(command, version));
            changed("engines." + command, "Set to " + version + ", or Google's buildpack would choose another.");
        }
    }

    /** @param entry the file that the buildpack would start under npm */
    void startWith(String entry) {
        if (manager.support().startsMain()
                || !Json.text(manifest.path("scripts").path("start")).isBlank()) {
            return;
        }
        String word = entry.matches("\\w[\\w./-]*") ? entry : "'./" + entry.replace("'", "'\\''") + "'";
        manifest.set("scripts", Json.shallowCopy(manifest.path("scripts")).put("start", "node " + word));
        changed("script start", "Added, because Google's buildpack starts a " + manager.command() + " package by it.");
    }

    private void changed(String field, String reason) {
        changes.add(new Contents.Change(
                Contents.Action.REWRITTEN, field + " of " + selection.target().label(), reason));
    }
}
