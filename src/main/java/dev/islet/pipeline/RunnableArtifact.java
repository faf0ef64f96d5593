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
import java.util.Optional;

/** An artifact with all that it ships for one machine. */
record RunnableArtifact(AssembledArtifact artifact, boolean isForThisMachine) {
    /** @param machine empty for whatever the package manager takes here */
    static RunnableArtifact of(Assembly assembly, Optional<Machine> machine, ActionRunner actions) throws IOException {
        ArtifactSpec spec = assembly.spec();
        AssembledArtifact assembled = assembly.artifact();
        if (spec.startsDirectly() && assembled.plan().start().kind() == AppStart.Kind.SITE) {
            return new RunnableArtifact(assembled.with(ShippedContents.of(Slimmer.site(assembled.plan()))), true);
        }
        if (!spec.installed()) {
            return new RunnableArtifact(assembled, true);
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
                installation.foreign().isEmpty());
    }

    private static SlimSpec slimSpecOf(ArtifactSpec spec) {
        return new SlimSpec(
                spec.manager(),
                spec.extraFiles(),
                spec.variables().getOrDefault("NODE_OPTIONS", ""),
                spec.installsAgain());
    }

    ArtifactPlan plan() {
        return artifact.plan();
    }
}
