package dev.islet.build;

import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Built;
import dev.islet.isolate.Isolator;
import dev.islet.isolate.Layout;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.platform.FunctionsFramework;
import dev.islet.platform.Platforms;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.registry.NpmRegistry;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.Ranges;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semver4j.Semver;

/** From a tree to a finished plan: select, build, plan, install, check the platform's rules, verify. Thread-safe. */
public final class Producer {
    private final Isolator isolator;
    private final Session.Workshop workshop;

    public Producer(Isolator isolator, NpmRegistry registry, BuildSettings settings) {
        this(isolator, registry, settings, "bwrap");
    }

    Producer(Isolator isolator, NpmRegistry registry, BuildSettings settings, String bubblewrap) {
        this.isolator = isolator;
        this.workshop = new Session.Workshop(
                settings,
                new Shelf(settings.dir()),
                new Shelf(settings.toolsDir()),
                new Sandbox(bubblewrap, settings, () -> registry.config().files()),
                registry);
    }

    /** @param repository names where the tree came from; jobs share caches only if theirs is the same */
    public Product produce(SourceTree tree, String target, Options options, String repository, Progress progress) {
        progress.phase("plan");
        return produce(isolator.select(tree, target, options), repository, progress);
    }

    /** For a caller that needs the selection first, as for the options in isolate.config.json. */
    public Product produce(Selection chosen, String repository, Progress progress) {
        Options options = Platforms.withDefaults(chosen.options());
        requireIsolateLayout(options);
        Selection selection = FunctionsFramework.provideFor(
                options.equals(chosen.options()) ? chosen : isolator.select(chosen, options),
                isolator,
                workshop.registry(),
                progress::log);
        Session session = new Session(workshop, repository, progress);
        boolean handedOver = false;
        try {
            ArtifactPlan plan = finish(selection, session);
            handedOver = true;
            return new Product(plan, selection.options(), session);
        } catch (IOException e) {
            throw new IsletException(
                            BuildCode.BUILD_DISK_ERROR, "The build's folder can't be used: " + e.getMessage(), e)
                    .withHint("Check the free space and the permissions where Islet keeps its data.");
        } finally {
            if (!handedOver) {
                session.close();
            }
        }
    }

    /** Removes caches and tools unused for so long, then the oldest until the rest fits. Safe beside running jobs. */
    public void evict(Duration unusedFor, long maxBytes) {
        try {
            Shelf.evict(
                    List.of(workshop.caches(), workshop.tools()), Instant.now().minus(unusedFor), maxBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void requireIsolateLayout(Options options) {
        boolean deploys = options.flag(Option.INSTALL)
                || options.flag(Option.VERIFY)
                || options.platform().isPresent();
        if (deploys && options.layout() != Layout.ISOLATE) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "The options install, verify and platform need the isolate layout.")
                    .withHint(
                            "Leave out the layout, or those options: the other layouts hold sources, not a program to start.");
        }
    }

    private ArtifactPlan finish(Selection selection, Session session) throws IOException {
        Options options = selection.options();
        SourceTree source = selection.workspace().tree();
        Limits limits = selection.workspace().documents().limits();
        List<String> releases = options.platform().isPresent() ? managerReleases(selection) : List.of();
        requireNoWarning(options, Platforms.checkBeforeBuild(selection, workshop.registry(), releases));
        Optional<BuildPlan> build = BuildPlan.of(selection, isolator, workshop.registry());
        Built built = Built.nothing(source);
        if (build.isPresent()) {
            built = new Attempts(session, build.get(), selection.workspace()).build();
            session.progress().phase("plan");
        }
        ArtifactPlan plan = Platforms.adapt(isolator.plan(selection, built, workshop.registry()), selection, releases);
        requireNoWarning(options, plan.warnings());
        boolean install = options.flag(Option.INSTALL);
        if (install || options.flag(Option.VERIFY)) {
            Installation installation =
                    Installation.ofArtifact(forProduction(plan, selection, built), selection, install);
            if (install) {
                List<ArtifactFile> files =
                        FlatModules.add(plan.files(), installation, installed(installation, session, limits));
                Outputs.requireWithin(limits, "The artifact with its node_modules", files);
                plan = new ArtifactPlan(files, plan.format(), plan.contents(), plan.warnings());
            }
            if (options.flag(Option.VERIFY)) {
                new Verifier(session, selection, plan).verify(installation, install);
            }
        }
        Platforms.checkUnpackedSize(options, plan.files());
        requireNoWarning(options, session.warnings());
        List<Problem> warnings = Stream.concat(plan.warnings().stream(), session.warnings().stream())
                .toList();
        return new ArtifactPlan(plan.files(), plan.format(), plan.contents(), warnings);
    }

    /** The releases of the monorepo's manager that Islet knows, first those that fit its lockfile. */
    private static List<String> managerReleases(Selection selection) {
        Family family = selection.workspace().manager().family();
        String fitting = Pins.of(selection, family).manager();
        List<String> known = Tool.of(family).preferred();
        return Stream.of(
                        known.stream().filter(release -> Ranges.satisfies(release, fitting)),
                        Stream.of(fitting).filter(Semver::isValid),
                        known.stream())
                .flatMap(releases -> releases)
                .toList();
    }

    private ArtifactPlan forProduction(ArtifactPlan plan, Selection selection, Built built) {
        if (!selection.options().flag(Option.INCLUDE_DEV_DEPENDENCIES)) {
            return plan;
        }
        Options production = selection.options().with(Option.INCLUDE_DEV_DEPENDENCIES, "false");
        return isolator.plan(isolator.select(selection, production), built, workshop.registry());
    }

    private static List<ArtifactFile> installed(Installation installation, Session session, Limits limits)
            throws IOException {
        String key = session.key("modules", installation.hash());
        Optional<Outputs> cached = Outputs.find(session, key);
        if (cached.isPresent()) {
            session.progress().log("Reusing the node_modules of an earlier job.");
            return cached.get().files();
        }
        try (Checkout checkout = new Checkout(session, installation)) {
            List<String> made = checkout.prepare()
                    .files()
                    .filter(path -> !installation.isYarns(path) && !path.contains("/.git/"))
                    .toList();
            return Outputs.keep(session, key, checkout.folder(), made, List.of(), limits)
                    .files();
        }
    }

    private static void requireNoWarning(Options options, List<Problem> warnings) {
        if (options.flag(Option.STRICT) && !warnings.isEmpty()) {
            Problem first = warnings.get(0);
            String all = warnings.stream()
                    .map(warning -> "\n" + warning.code() + ": " + warning.message())
                    .collect(Collectors.joining());
            String hint = (first.hint() == null ? "" : first.hint() + " ") + "Without strict, the job would succeed.";
            throw new IsletException(
                    new Problem(
                            CoreCode.STRICT_WARNING.id(),
                            "The job is strict and has warnings:" + all,
                            hint,
                            first.file(),
                            first.line()),
                    Fault.INPUT,
                    null);
        }
    }
}
