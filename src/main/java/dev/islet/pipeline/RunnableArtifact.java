package dev.islet.pipeline;

import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.install.InstallInputs;
import dev.islet.build.install.InstalledModules;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.isolate.ShippedContents;
import dev.islet.isolate.ShippedPackages;
import dev.islet.manager.Machine;
import dev.islet.platform.Platforms;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.runnable.machine.MachineFit;
import dev.islet.runnable.slim.SlimSpec;
import dev.islet.runnable.slim.Slimmer;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Makes an assembled artifact ready to run on one machine. Each step answers with nothing where it needs a process and may start none. */
final class RunnableArtifact {
    private final Options options;
    private final BuildSession session;
    private final InstallInputs installation;
    private final Optional<Machine> machine;
    private Optional<MachineFit> fit = Optional.empty();
    private List<ArtifactFile> installed = List.of();

    /** @param machine empty for whatever the package manager takes here */
    RunnableArtifact(Options options, BuildSession session, InstallInputs installation, Optional<Machine> machine) {
        this.options = options;
        this.session = session;
        this.installation = installation.forMachine(machine);
        this.machine = machine;
    }

    /** The artifact with a start command that needs no package manager. */
    static AssembledArtifact startedDirectly(AssembledArtifact artifact, Selection selection) {
        AppStart start = artifact.plan().start();
        if (start.command() == null) {
            return artifact;
        }
        Map<String, String> scripts = new HashMap<>(selection.target().scripts());
        Map<String, String> shipped = Json.stringMap(
                new ShippedPackages(artifact.plan().files()).manifestOf("").path("scripts"));
        scripts.remove("prestart");
        scripts.putAll(shipped);
        String line = start.kind() == AppStart.Kind.SERVER && shipped.containsKey("start")
                ? DirectLine.withPreHook(scripts, "start")
                : start.command();
        String direct = DirectLine.of(scripts, line)
                .orElseThrow(() -> new IsletException(
                                BuildCode.START_NEEDS_MANAGER,
                                "\"" + line
                                        + "\" needs a package manager, and a slim artifact or an image starts without one.")
                        .withHint("Pass a startCommand that runs the program itself, such as \"node dist/main.js\"."));
        return artifact.with(artifact.plan()
                .withStart(start.by(artifact.loads()
                        .selfContained()
                        .map(output -> DirectLine.withServer(direct, output))
                        .orElse(direct))));
    }

    Optional<AssembledArtifact> install(AssembledArtifact artifact, Limits limits) throws IOException {
        return InstalledModules.addTo(artifact, installation, session, limits).map(plan -> {
            fit = machine.map(wanted -> new MachineFit(plan.files(), wanted));
            installed = fit.map(MachineFit::files).orElse(plan.files());
            return artifact.with(plan.withFiles(installed));
        });
    }

    /** Also the last word on native files: only those that ship count. */
    Optional<AssembledArtifact> slim(AssembledArtifact artifact) throws IOException {
        boolean slim = options.flag(Option.SLIM);
        Optional<ArtifactPlan> cut = Optional.of(
                slim
                        ? Slimmer.slim(
                                artifact,
                                new SlimSpec(
                                        installation.pins().family(),
                                        options.list(Option.EXTRA_FILES).orElse(List.of()),
                                        options.env().getOrDefault("NODE_OPTIONS", ""),
                                        Platforms.installsAgain(options)))
                        : artifact.plan());
        boolean machineWasNamed = options.cpu().isPresent()
                || options.libc().isPresent()
                || options.format() == Format.OCI
                || !isForThisMachine();
        return cut.map(plan -> {
            fit.filter(any -> machineWasNamed).ifPresent(fitted -> fitted.requireFit(plan.files()));
            return artifact.with(slim || fit.isPresent() ? ShippedContents.of(plan) : plan);
        });
    }

    /** The paths that the install had, and a slim plan lacks. */
    Predicate<String> untracedIn(ArtifactPlan plan) {
        Set<String> paths = new HashSet<>();
        if (options.flag(Option.SLIM)) {
            installed.forEach(file -> paths.add(file.path()));
            plan.files().forEach(file -> paths.remove(file.path()));
        }
        return paths::contains;
    }

    boolean isForThisMachine() {
        return installation.foreign().isEmpty();
    }
}
