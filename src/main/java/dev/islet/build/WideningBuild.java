package dev.islet.build;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.install.InstallInputs;
import dev.islet.isolate.BuiltTree;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Selection;
import dev.islet.pack.Packer;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Builds in the target's cut of the workspace. A step that fails there for want of something, as when it leans on what
 * another package had hoisted, is run again in the whole workspace, as its author runs it.
 */
public final class WideningBuild {
    private static final Pattern SOMETHING_MISSING =
            Pattern.compile("(?i)\\bTS(2307|2688|5083|6053|7016)\\b|ENOENT|no such file"
                    + "|(cannot|can't|could not|couldn't|failed to) (find|resolve)|not found|tried to access");
    private static final String CLUE = "clue.txt";

    private final BuildSession session;
    private final BuildPlan plan;
    private final Workspace workspace;

    private WideningBuild(BuildSession session, BuildPlan plan, Workspace workspace) {
        this.session = session;
        this.plan = plan;
        this.workspace = workspace;
    }

    /** The tree with all that the selection's builds write; empty if one must run, and the job may start no process. */
    public static Optional<BuiltTree> of(Selection selection, Isolator isolator, BuildSession session)
            throws IOException {
        Optional<BuildPlan> plan =
                BuildPlan.of(selection, isolator, session.workshop().registry());
        if (plan.isEmpty()) {
            return Optional.of(BuiltTree.nothing(selection.workspace().tree()));
        }
        Optional<BuiltTree> built = new WideningBuild(session, plan.get(), selection.workspace()).build();
        session.progress().phase("plan");
        return built;
    }

    private Optional<BuiltTree> build() throws IOException {
        for (BuildPlan.Step step : plan.steps()) {
            Path known = session.share(session.workshop().caches(), keyOfShortfall(step))
                    .resolve(CLUE);
            if (Files.isRegularFile(known)) {
                return buildInWhole(step, Files.readString(known));
            }
        }
        StepRunner builder = builderOf(plan);
        try {
            return builder.build(workspace.tree());
        } catch (IsletException e) {
            // Rush installs through a workspace of its own making, which only the cut has.
            StepRunner.Failure failure =
                    builder.failure().filter(any -> !workspace.isRush()).orElseThrow(() -> e);
            String clue = failure.output().stream()
                    .filter(SOMETHING_MISSING.asPredicate())
                    .findFirst()
                    .orElseThrow(() -> e)
                    .strip();
            session.progress().log("Something is missing in the cut-down workspace. Trying the whole one.");
            Optional<BuiltTree> built = buildInWhole(failure.step(), clue);
            Path draft = session.scratch(session.workshop().caches());
            Files.writeString(draft.resolve(CLUE), clue);
            session.workshop().caches().publish(draft, keyOfShortfall(failure.step()));
            return built;
        }
    }

    private String keyOfShortfall(BuildPlan.Step step) {
        return session.key("shortfall", plan.installation().pins(), step);
    }

    private StepRunner builderOf(BuildPlan steps) {
        return new StepRunner(session, steps, workspace.documents().limits());
    }

    /** The steps before the failed one keep their keys, and so their cached outputs. */
    private Optional<BuiltTree> buildInWhole(BuildPlan.Step failed, String clue) throws IOException {
        InstallInputs whole = wholeWorkspace();
        String inputs = Archives.inputsHash(whole.files(), Format.TGZ);
        List<BuildPlan.Step> steps = new ArrayList<>(plan.steps());
        steps.subList(steps.indexOf(failed), steps.size())
                .replaceAll(step -> new BuildPlan.Step(step.label(), step.dir(), step.recipe(), inputs));
        Optional<BuiltTree> built = builderOf(new BuildPlan(whole, steps)).build(workspace.tree());
        session.warnings()
                .add(Problem.of(
                                BuildCode.BUILD_NEEDS_WHOLE_WORKSPACE,
                                "The build of " + failed.label()
                                        + " works only with the whole workspace installed. Without it: " + clue)
                        .withHint(
                                "Add what is missing to the package's devDependencies, or to extraFiles. Until then, every change to the workspace builds it again.")
                        .inFile(workspace.pathOf(RepoPaths.child(failed.dir(), Workspace.MANIFEST))));
        return built;
    }

    private InstallInputs wholeWorkspace() {
        InstallInputs cut = plan.installation();
        SourceTree tree = workspace.tree();
        Map<String, ArtifactFile> files = new TreeMap<>();
        cut.files().forEach(file -> files.put(file.path(), file));
        Packer packer = new Packer(workspace.documents(), workspace.root(), Set.of());
        for (Entry top : tree.list(workspace.root())) {
            if (!top.name().equals("node_modules") && !packer.isUntracked(top)) {
                packer.sources(top, Set.of())
                        .forEach(entry -> files.put(entry.path(), ArtifactFile.copy(entry.path(), tree, entry)));
            }
        }
        List<String> dirs = Stream.concat(cut.packageDirs().stream(), workspace.foldersByName().values().stream())
                .distinct()
                .toList();
        return new InstallInputs(List.copyOf(files.values()), cut.root(), dirs, cut.pins(), false);
    }
}
