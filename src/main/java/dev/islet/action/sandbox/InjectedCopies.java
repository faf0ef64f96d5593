package dev.islet.action.sandbox;

import dev.islet.action.Action;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.action.checkout.Checkout;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Documents;
import dev.islet.problem.Limits;
import dev.islet.source.DirectoryTree;
import dev.islet.source.RepoPaths;
import java.util.ArrayList;
import java.util.List;

/** A manager copies an injected workspace package while it installs, before that package is built. */
final class InjectedCopies {
    private InjectedCopies() {}

    /** The inputs, with each built file of such a package in its copies too. */
    static InputTree addedTo(InputTree inputs, Action install, Checkout checkout) {
        if (inputs.generated().isEmpty()) {
            return inputs;
        }
        Command command = install.command().orElseThrow();
        Documents installed = new Documents(new DirectoryTree(checkout.folder()), Limits.DEFAULT);
        List<ArtifactFile> copies = new ArrayList<>();
        command.tools()
                .packageManager()
                .injectedCopies(installed, command.dir())
                .forEach((dir, places) -> inputs.files().stream()
                        .filter(file ->
                                inputs.generated().contains(file.path()) && RepoPaths.contains(dir, file.path()))
                        .forEach(file -> places.forEach(place ->
                                copies.add(file.at(RepoPaths.child(place, RepoPaths.below(dir, file.path())))))));
        return inputs.with(copies, true);
    }
}
