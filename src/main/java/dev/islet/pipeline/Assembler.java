package dev.islet.pipeline;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.ToolVersions;
import dev.islet.build.Progress;
import dev.islet.isolate.Additions;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.plan.Isolator;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.platform.FunctionsFramework;
import dev.islet.platform.Platforms;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuildOutput;
import dev.islet.task.InstallInputs;
import java.io.IOException;
import java.util.List;

/** Gathers an artifact's files as its platform wants them. It starts no process. */
record Assembler(Isolator isolator, ReleaseLookup registry) {
    /** The selection with its platform's defaults, and with what that platform adds. */
    Selection complete(Selection chosen, Progress progress) {
        Options options = ArtifactSpec.completed(chosen.options());
        Selection selection = options.equals(chosen.options()) ? chosen : isolator.select(chosen, options);
        return FunctionsFramework.provideFor(selection, isolator, registry, progress::log);
    }

    void checkBeforeBuild(Selection selection, ArtifactSpec spec) {
        WarningPolicy.requireNoneUnderStrict(
                spec, Platforms.checkBeforeBuild(selection, registry, managerReleases(selection, spec)));
    }

    Assembly assemble(Selection chosen, ArtifactSpec spec, BuildOutput built, Widening widening, ActionRunner actions)
            throws IOException {
        boolean moves = widening.inPlace() && !chosen.request().keepsItsPlace();
        Selection selection =
                moves ? isolator.select(chosen, chosen.options().with(Option.LAYOUT, Layout.IN_PLACE.id())) : chosen;
        AssembledArtifact gathered = isolator.assemble(selection, built.tree(), widening.additions(), registry);
        ArtifactPlan pinned = spec.installsAgain() && built.checkout().isPresent()
                ? Platforms.askingForNode(
                        gathered.plan(),
                        selection,
                        nodeMajorOf(built.checkout().get().tools(), actions))
                : gathered.plan();
        AssembledArtifact checked = gathered.with(Platforms.adapt(pinned, selection, managerReleases(selection, spec))
                .withMoreWarnings(built.warnings())
                .withMoreWarnings(widening.advice(chosen)));
        AssembledArtifact artifact =
                spec.startsDirectly() ? DirectStart.of(checked, selection.target(), spec.scripts()) : checked;
        return new Assembly(
                selection,
                spec,
                built,
                artifact,
                () -> InstallInputs.ofArtifact(
                        spec.hasDevDependencies()
                                ? withoutDevDependencies(selection, built.tree(), widening.additions())
                                : artifact.plan(),
                        selection,
                        spec));
    }

    private ArtifactPlan withoutDevDependencies(Selection selection, BuiltTree built, Additions additions) {
        Options production = selection.options().with(Option.INCLUDE_DEV_DEPENDENCIES, "false");
        return isolator.assemble(isolator.select(selection, production), built, additions, registry)
                .plan();
    }

    private static String nodeMajorOf(ToolVersions tools, ActionRunner actions) throws IOException {
        return actions.compute(
                        Action.internal(Action.Kind.TOOLS, List.of(), tools.toString()),
                        folder -> ActionResult.of(
                                List.of(), Integer.toString(actions.executor().nodeMajor(tools))))
                .report();
    }

    private static List<String> managerReleases(Selection selection, ArtifactSpec spec) {
        return spec.platform().isPresent() ? ToolVersions.managerReleases(selection) : List.of();
    }
}
