package dev.islet.pipeline;

import dev.islet.action.ActionRunner;
import dev.islet.action.BuildCode;
import dev.islet.action.Container;
import dev.islet.app.AppStart;
import dev.islet.archive.Content;
import dev.islet.image.ImageAssembly;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Platform;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.runnable.check.Lack;
import dev.islet.runnable.check.StartCheck;
import dev.islet.runnable.check.StartRun;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.task.BuildExtent;
import dev.islet.task.Builds;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the leanest artifact that starts as its program does in a checkout. A lean artifact is a bet: where it is lost, the artifact is
 * widened step by step until the two behave alike.
 */
final class StartSearch {
    private static final int MOST_STEPS = 12;
    private static final Pattern FAILED_DOWNLOAD = Pattern.compile(
            "ECONN|ENOTFOUND|EAI_AGAIN|ENETUNREACH|ETIMEDOUT|ENOTCACHED|(\\b|E|_)(40[13]|429|50[0-4])\\b");

    private final CandidateMaker maker;
    private final ArtifactSpec spec;
    private final ActionRunner actions;
    private final Workspace workspace;
    private final StartCheck check;
    private final Map<BuildExtent, Optional<StartRun>> controls = new HashMap<>();
    private final Set<String> packagesTried = new HashSet<>();

    /** The artifact to ship, and its plan with the verdict. */
    record Found(Candidate candidate, ArtifactPlan plan) {}

    private StartSearch(CandidateMaker maker) {
        this.maker = maker;
        this.spec = maker.spec();
        this.actions = maker.actions();
        this.workspace = maker.selection().workspace();
        this.check = new StartCheck(maker.selection(), spec, actions);
    }

    /** Throws if the artifact is seen to be broken. */
    static Found run(CandidateMaker maker) throws IOException {
        return new StartSearch(maker).from(maker.first());
    }

    private Found from(Candidate first) throws IOException {
        if (!first.plan().contents().layout().holdsAProgram()) {
            return new Found(first, first.plan());
        }
        StartRun seen;
        try {
            Optional<StartRun> inImage = inItsImage(first);
            if (first.plan().start().kind() == AppStart.Kind.SITE && inImage.isPresent()) {
                return new Found(first, Comparison.ofSite(first, inImage.get()));
            }
            Optional<String> reason = check.reasonNotToRun(first.runnable().artifact())
                    .or(() -> Optional.of("It is for another machine, so it isn't started here.")
                            .filter(any -> inImage.isEmpty()
                                    && !first.runnable().isForThisMachine()
                                    && !spec.slim()
                                    && !spec.check().isAskedFor()));
            if (reason.isPresent()) {
                return notRun(first, reason.get());
            }
            seen = inImage.isPresent() ? inImage.get() : onThisMachine(first);
        } catch (IsletException e) {
            if (spec.check().isRequired() || !Builds.mayBeTolerated(e)) {
                throw e;
            }
            actions.markUncertain();
            Found found =
                    notRun(first, "It can't be installed here: " + e.problem().headline());
            // A download that fails here may well work where the artifact is installed.
            boolean ownFault = e.is(BuildCode.INSTALL_FAILED)
                    && !FAILED_DOWNLOAD.matcher(e.problem().message()).find();
            return ownFault ? new Found(first, found.plan().withMoreWarnings(List.of(e.problem()))) : found;
        }
        Comparison best = widen(first, seen);
        return new Found(best.candidate(), best.judged());
    }

    private static Found notRun(Candidate candidate, String reason) {
        return new Found(
                candidate, candidate.plan().withStart(candidate.plan().start().seen(AppStart.Verdict.NOT_RUN, reason)));
    }

    /** Returns the narrowest artifact that got as far as any did. */
    private Comparison widen(Candidate first, StartRun ofFirst) throws IOException {
        Comparison best = new Comparison(first, ofFirst, Optional.empty());
        Comparison last = best;
        for (int step = 0; step < MOST_STEPS && needsMore(last); step++) {
            Optional<Widening> wider = forItsLack(last);
            wider = wider.isPresent() ? wider : byTheCheckout(withControl(last));
            Optional<Comparison> next = wider.isPresent() ? attempt(last.candidate(), wider.get()) : Optional.empty();
            boolean addsPackage = wider.isPresent()
                    && !wider.get()
                            .additions()
                            .packages()
                            .equals(last.candidate().widening().additions().packages());
            boolean changed = next.isPresent() && !next.get().seen().isLike(last.seen());
            if (changed && next.get().seen().stage().compareTo(best.seen().stage()) >= 0) {
                best = next.get();
            }
            // A package that changed nothing is one that the monorepo doesn't have.
            if (next.isPresent() && (changed || !addsPackage)) {
                last = next.get();
            } else if (!addsPackage) {
                break;
            }
        }
        return needsMore(best) ? withControl(best) : best;
    }

    private boolean needsMore(Comparison comparison) {
        return comparison.seen().stage() != StartRun.Stage.UP
                && comparison.seen().obstacle().isEmpty()
                && comparison.seen().missingProgram().isEmpty()
                && !(spec.platform().equals(Optional.of(Platform.LAMBDA))
                        && comparison.output().wantsLambdasPackage());
    }

    /** The program has named a package or file, which the monorepo may have. */
    private Optional<Widening> forItsLack(Comparison last) {
        Widening now = last.candidate().widening();
        return last.output()
                .lack()
                .map(lack -> switch (lack.kind()) {
                    case PACKAGE -> packagesTried.add(lack.name()) ? now.withPackage(lack.name(), workspace) : now;
                    case FILE -> now.withPaths(Set.of(lack.name()), false, workspace);
                    case FILE_OUTSIDE -> mayBeInPlace(last) ? now.withPaths(Set.of(lack.name()), true, workspace) : now;
                    case CODE, IGNORED_DATA -> now;
                })
                .filter(wider -> !wider.equals(now));
    }

    private Optional<Widening> byTheCheckout(Comparison last) {
        Widening now = last.candidate().widening();
        StartRun control = last.control().orElse(null);
        if (control != null
                && (last.controlIsAhead()
                        || (control.stage() == last.seen().stage() && !control.isLike(last.seen())))) {
            // What the program read there, first inside the target; then from its own place; then all that is no other
            // package.
            Set<String> read = unshipped(control.filesRead(), last.candidate());
            Set<String> inside = read.stream()
                    .filter(path -> RepoPaths.contains(
                            last.candidate().runnable().artifact().program().dir(), path))
                    .collect(Collectors.toSet());
            return Stream.of(
                            now.withPaths(inside, false, workspace),
                            mayBeInPlace(last) ? now.withPaths(read, true, workspace) : now,
                            mayBeInPlace(last) && last.controlIsAhead()
                                    ? now.withPaths(outsideOtherPackages(""), true, workspace)
                                    : now)
                    .filter(wider -> !wider.equals(now))
                    .findFirst();
        }
        boolean lacksOutput = last.output()
                .lack()
                .filter(lack -> lack.kind() == Lack.Kind.CODE || lack.kind() == Lack.Kind.IGNORED_DATA)
                .isPresent();
        return Optional.of(now.withBuild(new BuildExtent(now.build().packages(), true)))
                .filter(wider -> lacksOutput
                        && !wider.equals(now)
                        && spec.build().enabled()
                        && spec.build().command().isEmpty()
                        && !workspace.isRush());
    }

    /** @param paths from the repository's root */
    private Set<String> unshipped(Set<String> paths, Candidate candidate) {
        Set<String> shipped = candidate.plan().files().stream()
                .flatMap(file -> file.content() instanceof Content.Copied copied
                        ? RepoPaths.upwardsFrom(copied.entry().path()).stream()
                        : Stream.of())
                .collect(Collectors.toSet());
        return paths.stream()
                .filter(path -> !shipped.contains(path)
                        && RepoPaths.contains(workspace.root(), path)
                        && !path.equals(workspace.root())
                        && !RepoPaths.name(path).equals(Workspace.MANIFEST))
                .collect(Collectors.toSet());
    }

    /** The target's folder, and each that is no package's and isn't hidden. */
    private Set<String> outsideOtherPackages(String dir) {
        Set<String> paths = new TreeSet<>();
        for (Entry entry : workspace.tree().list(workspace.pathOf(dir))) {
            String own = RepoPaths.child(dir, entry.name());
            if (entry.kind() != Entry.Kind.DIRECTORY || entry.name().matches("\\..*|node_modules")) {
                continue;
            }
            if (own.equals(maker.selection().dir())
                    || workspace.projects().stream().noneMatch(project -> RepoPaths.contains(own, project.dir()))) {
                paths.add(entry.path());
            } else if (workspace.at(own).isEmpty()) {
                paths.addAll(outsideOtherPackages(own));
            }
        }
        return paths;
    }

    /** A function's handler has a fixed path. */
    private boolean mayBeInPlace(Comparison last) {
        return maker.selection().request().keepsItsPlace()
                || (spec.mayMove() && last.candidate().plan().start().kind() == AppStart.Kind.SERVER);
    }

    /** Empty if the wider artifact can't be made, which says nothing of the narrower. */
    private Optional<Comparison> attempt(Candidate narrower, Widening wider) throws IOException {
        List<Problem> known = narrower.widening().advice(maker.selection());
        wider.advice(maker.selection()).stream()
                .filter(step -> !known.contains(step))
                .forEach(step -> actions.progress().log("Trying a wider artifact. " + step.message()));
        return unlessItFails(() -> {
            Candidate candidate = maker.widened(narrower, wider);
            return new Comparison(candidate, start(candidate), Optional.empty());
        });
    }

    private StartRun start(Candidate candidate) throws IOException {
        Optional<StartRun> inImage = inItsImage(candidate);
        return inImage.isPresent() ? inImage.get() : onThisMachine(candidate);
    }

    /** Empty for what is no image, or one that can't be entered here. */
    private Optional<StartRun> inItsImage(Candidate candidate) throws IOException {
        ImageAssembly image = candidate.destination().image().orElse(null);
        if (image == null
                || spec.check().isDeclined()
                || image.machine().cpu() != Machine.Cpu.here()
                || !actions.executor().isSandboxed()) {
            return Optional.empty();
        }
        StartRun run = check.inImage(candidate.runnable().artifact(), image.container(candidate.plan()), image.tools());
        Optional<String> obstacle = Container.obstacleIn(run.result().outcome());
        obstacle.ifPresent(reason -> actions.progress()
                .log("The image can't be entered here, so its files are started on this machine: " + reason));
        return Optional.of(run).filter(any -> obstacle.isEmpty());
    }

    private StartRun onThisMachine(Candidate candidate) throws IOException {
        RunnableArtifact here = candidate.runnable().isForThisMachine()
                ? candidate.runnable()
                : RunnableArtifact.of(candidate.assembly(), Optional.empty(), actions);
        return check.ofArtifact(
                here.artifact(), candidate.assembly().installation().get());
    }

    private Comparison withControl(Comparison comparison) throws IOException {
        Candidate candidate = comparison.candidate();
        BuildExtent extent = candidate.widening().build();
        if (!controls.containsKey(extent)) {
            controls.put(
                    extent,
                    unlessItFails(() -> check.inCheckout(candidate.runnable().artifact(), maker.checkoutOf(candidate)))
                            .filter(run -> run.obstacle().isEmpty()));
        }
        return new Comparison(candidate, comparison.seen(), controls.getOrDefault(extent, Optional.empty()));
    }

    private interface Work<T> {
        T run() throws IOException;
    }

    private <T> Optional<T> unlessItFails(Work<T> work) throws IOException {
        try {
            return Optional.of(work.run());
        } catch (IsletException e) {
            if (!Builds.mayBeTolerated(e)) {
                throw e;
            }
            actions.progress().log("That couldn't be done: " + e.problem().message());
            actions.markUncertain();
            return Optional.empty();
        }
    }
}
