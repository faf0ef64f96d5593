package dev.islet.isolate;

import dev.islet.app.runtime.RuntimeNeeds;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What the artifact's manifests need so that the application starts.
 *
 * @param start takes the place of the target's {@code start} and {@code prestart}
 * @param main for a function that names none; from the target's folder
 * @param outputsNamed the paths above the target that {@code start} names, as far as the built tree has them
 * @param keptScripts those of the target that stay, whichever are picked
 * @param restores whether an install must put generated files back into node_modules
 * @param hooksRan whether a build has run the install hooks and made files, which ship in their place
 */
public record ManifestEdits(
        RuntimeNeeds needs,
        Optional<String> start,
        Optional<String> main,
        Set<String> outputsNamed,
        List<String> keptScripts,
        boolean restores,
        boolean hooksRan) {
    /** The command that puts generated files back. */
    public static final String RESTORE_HOOK = "node _generated/restore.cjs";

    public static final ManifestEdits NONE =
            new ManifestEdits(RuntimeNeeds.NONE, Optional.empty(), Optional.empty(), Set.of(), List.of(), false, false);

    public ManifestEdits restoring() {
        return new ManifestEdits(needs, start, main, outputsNamed, keptScripts, true, hooksRan);
    }

    public ManifestEdits needing(RuntimeNeeds others) {
        return new ManifestEdits(others, start, main, outputsNamed, keptScripts, restores, hooksRan);
    }
}
