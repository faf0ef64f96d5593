package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.app.AppStart;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.ShippedContents;
import dev.islet.manager.Machine;
import dev.islet.problem.Limits;
import dev.islet.runnable.install.Installer;
import dev.islet.runnable.machine.MachineFit;
import dev.islet.runnable.slim.SlimSpec;
import dev.islet.runnable.slim.Slimmer;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.InstallInputs;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * An artifact with all that it ships for one machine.
 *
 * @param slimmedAway whether a path is one that the install had, and {@code slim} has left out
 */
record RunnableArtifact(AssembledArtifact artifact, Predicate<String> slimmedAway, boolean isForThisMachine) {
    /** @param machine empty for whatever the package manager takes here */
    static RunnableArtifact of(Assembly assembly, Optional<Machine> machine, ActionRunner actions) throws IOException {
        ArtifactSpec spec = assembly.spec();
        AssembledArtifact assembled = assembly.artifact();
        if (spec.slim() && assembled.plan().start().kind() == AppStart.Kind.SITE) {
            return new RunnableArtifact(
                    assembled.with(ShippedContents.of(Slimmer.site(assembled.plan()))), path -> false, true);
        }
        if (!spec.installed()) {
            return new RunnableArtifact(assembled, path -> false, true);
        }
        InstallInputs installation = assembly.installation().get().forMachine(machine);
        Limits limits = assembly.selection().workspace().documents().limits();
        ArtifactPlan installed =
                Installer.install(assembled, installation, limits, actions).plan();
        Optional<MachineFit> fit = machine.map(wanted -> new MachineFit(installed.files(), wanted));
        ArtifactPlan fitted = installed.withFiles(fit.map(MachineFit::files).orElse(installed.files()));
        ArtifactPlan shipped = spec.slim() ? Slimmer.slim(assembled.with(fitted), slimSpecOf(spec)) : fitted;
        // Only the native files that ship count.
        fit.filter(any -> spec.namesMachine()).ifPresent(found -> found.requireFit(shipped.files()));
        return new RunnableArtifact(
                assembled.with(spec.slim() || fit.isPresent() ? ShippedContents.of(shipped) : shipped),
                spec.slim() ? pathsOnlyIn(fitted, shipped)::contains : path -> false,
                installation.foreign().isEmpty());
    }

    private static SlimSpec slimSpecOf(ArtifactSpec spec) {
        return new SlimSpec(
                spec.manager(),
                spec.extraFiles(),
                spec.variables().getOrDefault("NODE_OPTIONS", ""),
                spec.installsAgain());
    }

    private static Set<String> pathsOnlyIn(ArtifactPlan whole, ArtifactPlan part) {
        Set<String> paths = new HashSet<>();
        whole.files().forEach(file -> paths.add(file.path()));
        part.files().forEach(file -> paths.remove(file.path()));
        return paths;
    }

    ArtifactPlan plan() {
        return artifact.plan();
    }
}
