package dev.islet.runnable.slim;

import static dev.islet.runnable.slim.InstalledGraph.TARGET;
import static java.util.Objects.requireNonNull;

import dev.islet.app.AppStart;
import dev.islet.app.framework.SelfContained;
import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.ShippedPackages;
import dev.islet.pack.PathList;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The option {@code slim}. A package stays whole or goes whole, since its code may load or serve any of its files. */
public final class Slimmer {
    private final ArtifactPlan plan;
    private final KnownLoads loads;
    private final SlimSpec spec;
    private final InstalledGraph graph;
    private final List<ProgramCall> calls;
    /** Empty too where the application has a server of its own, which loads the framework from node_modules. */
    private final Optional<SelfContained> selfContained;

    private Slimmer(AssembledArtifact artifact, SlimSpec spec) {
        this.plan = artifact.plan();
        this.loads = artifact.loads();
        this.spec = spec;
        this.graph = new InstalledGraph(
                plan.files(),
                plan.contents().packages().stream()
                        .map(shipped -> RepoPaths.normalize(shipped.artifactDir()))
                        .filter(folder -> !folder.equals(TARGET))
                        .collect(Collectors.toSet()));
        String command = Objects.toString(plan.start().command(), "");
        String preloading = spec.nodeOptions().isBlank() ? "" : "node " + spec.nodeOptions() + "\n";
        this.calls = Stream.concat(Stream.of(preloading + command), plan.start().scripts().values().stream())
                .flatMap(line -> ScriptWalk.ofLine(Map.of(), line).calls().stream())
                .toList();
        this.selfContained = loads.selfContained().filter(output -> command.contains(output.server()));
    }

    /** @param artifact with a start command that needs no package manager, and installed unless it is a site */
    public static ArtifactPlan slim(AssembledArtifact artifact, SlimSpec spec) {
        return artifact.plan().start().kind() == AppStart.Kind.SITE
                ? site(artifact.plan())
                : new Slimmer(artifact, spec).program();
    }

    /** A site's built folder alone. */
    public static ArtifactPlan site(ArtifactPlan plan) {
        AppStart start = plan.start();
        String folder = RepoPaths.normalize(requireNonNull(start.directory()));
        return plan.withFiles(ShippedPackages.withoutDanglingLinks(plan.files().stream()
                        .filter(file -> RepoPaths.contains(folder, file.path()))
                        .map(file -> file.at(RepoPaths.below(folder, file.path())))
                        .toList()))
                .withStart(new AppStart(start.kind(), null, ".", start.framework()));
    }

    private ArtifactPlan program() {
        Map<String, List<ArtifactFile>> byGlob = installedExtraFiles();
        List<ArtifactFile> asked = Stream.concat(
                        byGlob.values().stream().flatMap(List::stream),
                        loads.asked().stream().flatMap(path -> graph.files().file(path).stream()))
                .toList();
        TargetFiles own = new TargetFiles(graph, loads, spec.manager(), pathsInCommand());
        Set<String> packages = neededPackages(own, asked);

        List<ArtifactFile> files = new ArrayList<>(asked);
        files.addAll(selfContained
                .map(output -> own.around(output, runsServerAlone()))
                .orElseGet(own::all));
        selfContained.ifPresent(output -> files.addAll(LicenceFiles.missingIn(output.folder(), graph.files())));
        // Where TypeScript itself ships, it checks types while the program runs.
        boolean keepsTypings = packages.contains("node_modules/typescript");
        packages.forEach(folder -> files.addAll(runtimeFilesOf(folder, keepsTypings)));
        files.addAll(besidePackages(packages));
        if (spec.installsAgain()) {
            plan.files().stream()
                    .filter(file -> !ShippedPackages.isInModules(file.path()))
                    .forEach(files::add);
        } else {
            files.removeIf(file -> file.path().equals(Workspace.MANIFEST));
            files.add(SlimManifest.of(
                    graph.files().manifestOf(TARGET),
                    plan.start(),
                    spec.manager(),
                    name -> graph.resolve(TARGET, name)
                            .filter(packages::contains)
                            .isPresent()));
        }
        return plan.withFiles(ShippedPackages.withoutDanglingLinks(files))
                .withMoreWarnings(byGlob.entrySet().stream()
                        .filter(matches -> matches.getValue().isEmpty())
                        .map(matches -> unmatched(matches.getKey()))
                        .toList());
    }

    private Set<String> neededPackages(TargetFiles own, List<ArtifactFile> asked) {
        NeededPackages needed = new NeededPackages(graph, loads);
        calls.forEach(needed::addUsedBy);
        for (ArtifactFile file : asked) {
            String owner = graph.ownerOf(file.path());
            needed.add(owner);
            if (owner.equals(TARGET) && FileKinds.isCode(file.path(), loads.compiles())) {
                needed.addNamedBy(file);
            }
        }
        String place = plan.contents().packages().get(0).artifactDir();
        if (!place.isEmpty()) {
            // In its own place the target is a package like its libraries, and the root declares only what was added.
            needed.add(place);
            graph.declaredBy(TARGET, peer -> false)
                    .forEach(name -> graph.resolve(TARGET, name).ifPresent(needed::add));
        } else if (selfContained.isPresent()) {
            own.scriptsNamedBy(selfContained.get()).forEach(needed::addNamedBy);
            own.naming()
                    .filter(file -> !RepoPaths.contains(selfContained.get().buildFolder(), file.path()))
                    .filter(file -> loads.files().contains(file.path())
                            || pathsInCommand().contains(file.path()))
                    .forEach(needed::addNamedBy);
        } else {
            own.naming().forEach(needed::addNamedBy);
            if (!loads.bundled() || loads.selfContained().isPresent()) {
                needed.addDeclared();
            }
        }
        return needed.all();
    }

    private Set<String> pathsInCommand() {
        return calls.stream()
                .flatMap(call -> Stream.concat(Stream.of(call.program()), call.arguments().stream())
                        .map(word -> RepoPaths.resolve(call.folder(), word.substring(word.indexOf('=') + 1))))
                .collect(Collectors.toSet());
    }

    private boolean runsServerAlone() {
        return calls.size() == 1
                && calls.get(0).arguments().size() == 1
                && !String.valueOf(plan.start().command()).contains("NODE_OPTIONS");
    }

    /** A package without its source maps and typings, and without Markdown unless its code may read some. */
    private List<ArtifactFile> runtimeFilesOf(String folder, boolean keepsTypings) {
        List<ArtifactFile> files = graph.filesOf(folder).stream()
                .filter(file ->
                        !FileKinds.isSourceMap(file.path()) && (keepsTypings || !FileKinds.isTypings(file.path())))
                .toList();
        List<ArtifactFile> withoutMarkdown = files.stream()
                .filter(file -> !FileKinds.isMarkdown(file.path()) || LicenceFiles.isOne(RepoPaths.name(file.path())))
                .toList();
        return withoutMarkdown.size() == files.size()
                        || graph.isLibrary(folder)
                        || files.stream().anyMatch(Mentions::namesMarkdown)
                ? files
                : withoutMarkdown;
    }

    /** What is in node_modules and in no package: commands, links to libraries, and generated folders such as .prisma. */
    private List<ArtifactFile> besidePackages(Set<String> packages) {
        return graph.filesOf(TARGET).stream()
                .filter(file -> file.path().startsWith("node_modules/") && !packages.isEmpty())
                .filter(file -> !file.path().startsWith("node_modules/.bin/")
                        || graph.providerOf(RepoPaths.name(file.path()))
                                .filter(packages::contains)
                                .isPresent())
                .toList();
    }

    /** For each glob of extraFiles that means installed files, those that it matches. */
    private Map<String, List<ArtifactFile>> installedExtraFiles() {
        Map<String, List<ArtifactFile>> matches = new LinkedHashMap<>();
        for (String glob : spec.extraFiles()) {
            if (KnownLoads.namesInstalledFiles(glob)) {
                PathList wanted = new PathList(Stream.concat(
                                Stream.of(glob), spec.extraFiles().stream().filter(other -> other.startsWith("!")))
                        .toList());
                matches.put(
                        glob,
                        plan.files().stream()
                                .filter(file -> wanted.includes(file.path()))
                                .toList());
            }
        }
        return matches;
    }

    private static Problem unmatched(String glob) {
        return Problem.of(CoreCode.EXTRA_FILES_UNMATCHED, "No installed file matches \"" + glob + "\" of extraFiles.")
                .withHint("Only production dependencies are installed. Add the package to \"dependencies\".");
    }
}
