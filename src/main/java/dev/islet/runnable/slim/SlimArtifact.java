package dev.islet.runnable.slim;

import static java.util.Objects.requireNonNull;

import dev.islet.app.AppStart;
import dev.islet.app.framework.SelfContained;
import dev.islet.archive.ArtifactFile;
import dev.islet.build.BuildSession;
import dev.islet.build.install.InstallInputs;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.KnownLoads;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.ShippedPackages;
import dev.islet.pack.PathList;
import dev.islet.platform.Platforms;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.script.ProgramCall;
import dev.islet.script.ScriptWalk;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The option {@code slim}. Of node_modules, what is traced stays. The application's own files stay unless they plainly serve
 * its build or install, since no tracer sees what a server reads from its working folder.
 */
public final class SlimArtifact {
    private static final Pattern SCRIPT = Pattern.compile(".*\\.[cm]?js");

    private static final Pattern NEVER_LOADED = Pattern.compile(
            ".*\\.([cm]?ts|[jt]sx|tsbuildinfo|patch|d\\.[cm]?ts\\.map)|.*\\.(test|spec)\\.[cm]?js(\\.map)?|(tests?|__tests__|\\.yarn|_generated)/.*"
                    + "|(?i:readme|changelog)[^/]*|(ts|\\.?eslint|\\.?prettier|jest|vitest|\\.git|\\.npm|\\.docker)\\.?(config|ignore|rc)[^/]*|Dockerfile[^/]*");
    private static final Pattern TSCONFIG = Pattern.compile("(.*/)?([jt]sconfig[^/]*\\.json|bunfig\\.toml)");

    private final AssembledArtifact artifact;
    private final ArtifactPlan plan;
    private final InstallInputs installation;
    private final Options options;
    private final ShippedPackages packages;
    private final String command;
    private final Optional<String> selfContained;
    private final FileTracer.Task task = new FileTracer.Task();
    private final Set<String> kept = new HashSet<>();
    private final List<Problem> warnings = new ArrayList<>();

    /** @param artifact installed, and with a command that needs no package manager */
    public SlimArtifact(AssembledArtifact artifact, InstallInputs installation, Options options) {
        this.artifact = artifact;
        this.plan = artifact.plan();
        this.installation = installation;
        this.options = options;
        this.packages = new ShippedPackages(plan.files());
        this.command = Objects.toString(plan.start().command(), "");
        this.selfContained = artifact.loads()
                .selfContained()
                .filter(output -> command.contains(output.server()))
                .map(SelfContained::folder);
    }

    /** A site's built folder alone. */
    public static ArtifactPlan ofSite(ArtifactPlan plan) {
        AppStart start = plan.start();
        String folder = RepoPaths.normalize(requireNonNull(start.directory()));
        return plan.withFiles(ShippedPackages.withoutDanglingLinks(plan.files().stream()
                        .filter(file -> RepoPaths.contains(folder, file.path()))
                        .map(file -> file.at(RepoPaths.below(folder, file.path())))
                        .toList()))
                .withStart(new AppStart(start.kind(), null, ".", start.framework(), false));
    }

    /** Empty if the tracer must run, and the job may start no process. */
    public Optional<ArtifactPlan> cut(BuildSession session) throws IOException {
        artifact.entry().ifPresent(this::trace);
        artifact.loads().files().forEach(this::trace);
        artifact.loads().asked().forEach(this::keepAndTrace);
        artifact.loads().packages().forEach(name -> keepWhole("node_modules/" + name));
        if (artifact.loads().selfContained().isPresent() && selfContained.isEmpty()) {
            // A server of the application's own, which loads the framework in ways that only the framework knows.
            packages.manifestOf("")
                    .path(DependencyKind.PROD.field())
                    .propertyNames()
                    .forEach(name -> keepWhole("node_modules/" + name));
        }
        if (plan.start().kind() == AppStart.Kind.FUNCTION) {
            // The platform is told which file has the handler, and one artifact may serve several.
            plan.files().stream()
                    .filter(this::isTheApplications)
                    .map(ArtifactFile::path)
                    .forEach(this::keepAndTrace);
        }
        followCommand();
        followExtraFiles();
        return FileTracer.trace(task, plan.files(), session).map(this::keeping);
    }

    private boolean isSelfContained(String path) {
        return selfContained.filter(folder -> RepoPaths.contains(folder, path)).isPresent();
    }

    private void trace(String path) {
        if (packages.file(path).isPresent() && !isSelfContained(path)) {
            task.files().add(path);
        }
    }

    private void keepAndTrace(String path) {
        kept.add(path);
        if (SCRIPT.matcher(path).matches()) {
            trace(path);
        }
    }

    private void keepWhole(String folder) {
        packages.filesOf(folder).forEach(file -> keepAndTrace(file.path()));
    }

    /** A tool that starts the program loads plugins and templates by computed names, so its package stays whole. */
    private void followCommand() {
        String preloading = "node " + options.env().getOrDefault("NODE_OPTIONS", "");
        for (ProgramCall call :
                ScriptWalk.ofLine(Map.of(), preloading + "\n" + command).calls()) {
            task.modules().addAll(call.preloads());
            task.conditions().addAll(call.conditions());
            packages.scriptOf(call.program()).ifPresent(script -> {
                kept.add("node_modules/.bin/" + call.program());
                trace(script);
                ShippedPackages.folderOf(script).ifPresent(this::keepWhole);
            });
            Stream.concat(Stream.of(call.program()), call.arguments().stream())
                    .map(word -> RepoPaths.resolve(call.folder(), word.substring(word.indexOf('=') + 1)))
                    .forEach(this::trace);
        }
    }

    private void followExtraFiles() {
        List<String> globs = options.list(Option.EXTRA_FILES).orElse(List.of());
        for (String glob :
                globs.stream().filter(KnownLoads::namesInstalledFiles).toList()) {
            PathList wanted =
                    new PathList(Stream.concat(Stream.of(glob), globs.stream().filter(other -> other.startsWith("!")))
                            .toList());
            List<String> matched = plan.files().stream()
                    .map(ArtifactFile::path)
                    .filter(wanted::includes)
                    .toList();
            matched.forEach(this::keepAndTrace);
            if (matched.isEmpty()) {
                warnings.add(Problem.of(
                                CoreCode.EXTRA_FILES_UNMATCHED,
                                "No installed file matches \"" + glob + "\" of extraFiles.")
                        .withHint("Only production dependencies are installed. Add the package to \"dependencies\"."));
            }
        }
    }

    private ArtifactPlan keeping(Set<String> traced) {
        kept.addAll(traced);
        Set<String> loaded = kept.stream()
                .flatMap(path -> ShippedPackages.folderOf(path).stream())
                .collect(Collectors.toSet());
        List.copyOf(loaded).forEach(folder -> addPlatformPackages(folder, loaded));
        loaded.forEach(this::completePackage);
        List<ArtifactFile> files = new ArrayList<>(ShippedPackages.withoutDanglingLinks(plan.files().stream()
                .filter(file -> kept.contains(file.path()) || staysUntraced(file))
                .toList()));
        selfContained.ifPresent(output -> files.addAll(LicenceFiles.missingIn(output, packages)));
        if (!Platforms.installsAgain(options)) {
            ArtifactFile manifest = SlimManifest.of(
                    packages.manifestOf(""),
                    plan.start(),
                    installation.pins().family(),
                    name -> loaded.contains("node_modules/" + name) || kept.contains("node_modules/" + name));
            files.replaceAll(file -> file.path().equals(Workspace.MANIFEST) ? manifest : file);
        }
        files.sort(Comparator.comparing(ArtifactFile::path));
        return plan.withFiles(files).withMoreWarnings(warnings);
    }

    /** A package picks its native code at run time, by the machine that it finds itself on. */
    private void addPlatformPackages(String folder, Set<String> loaded) {
        for (String name : packages.manifestOf(folder)
                .path(DependencyKind.OPTIONAL.field())
                .propertyNames()) {
            RepoPaths.upwardsFrom(folder).stream()
                    .map(above -> RepoPaths.child(above, "node_modules/" + name))
                    .filter(packages.folders()::contains)
                    .findFirst()
                    .filter(found -> packages.manifestOf(found).has("cpu"))
                    .ifPresent(found -> {
                        packages.filesOf(found).forEach(file -> kept.add(file.path()));
                        if (loaded.add(found)) {
                            addPlatformPackages(found, loaded);
                        }
                    });
        }
    }

    private void completePackage(String folder) {
        packages.filesOf(folder).stream()
                .map(ArtifactFile::path)
                .filter(path -> path.endsWith(".node")
                        || path.equals(folder + "/" + Workspace.MANIFEST)
                        || LicenceFiles.isOne(RepoPaths.below(folder, path)))
                .forEach(kept::add);
    }

    private boolean staysUntraced(ArtifactFile file) {
        String path = file.path();
        if (isSelfContained(path)
                || path.equals(Workspace.MANIFEST)
                || LicenceFiles.isOne(path)
                || (Platforms.installsAgain(options) && !ShippedPackages.isInModules(path))) {
            return true;
        }
        if (artifact.loads().compiles() && TSCONFIG.matcher(path).matches() && !ShippedPackages.isInModules(path)) {
            return true;
        }
        // A library's copy in node_modules is the one that runs, unless Node must take it from its own folder.
        return libraryOf(path)
                .map(dir ->
                        kept.contains(dir + "/" + Workspace.MANIFEST) && LicenceFiles.isOne(RepoPaths.below(dir, path)))
                .orElseGet(() -> selfContained.isEmpty() && isTheApplications(file));
    }

    private Optional<String> libraryOf(String path) {
        return installation.packageDirs().stream()
                .skip(1)
                .filter(dir -> RepoPaths.contains(dir, path))
                .findFirst();
    }

    private boolean isTheApplications(ArtifactFile file) {
        return !file.path().startsWith("node_modules/")
                && libraryOf(file.path()).isEmpty()
                && !installation.isInstallFile(file)
                && !NEVER_LOADED.matcher(file.path()).matches();
    }
}
