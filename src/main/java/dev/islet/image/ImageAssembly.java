package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.action.ActionRunner;
import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.archive.oci.OciImage;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.ShippedPackages;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageCode;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.VersionRanges;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.semver4j.Semver;
import tools.jackson.databind.node.ObjectNode;

/** Lays an artifact on a base image that can run it. */
public final class ImageAssembly {
    private static final String HOME = "/" + ImageLayer.APP_FOLDER;
    private static final String PORT = "8080";
    private static final String USUAL_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    private final BaseImage base;
    private final Machine machine;
    private final String runtime;
    private final List<String> path;
    private final List<String> nodeRanges;
    private final int nodeMajor;

    /**
     * Throws if the base can't run the application.
     *
     * @param runtime {@code node} or {@code bun}
     * @param nodeRanges the versions that the repository asks for
     * @param nodeMajor that of the Node which installs and starts the artifact here
     */
    public ImageAssembly(
            BaseImage base,
            Machine.Cpu cpu,
            Optional<Machine.Libc> libc,
            String runtime,
            List<String> nodeRanges,
            int nodeMajor) {
        this.nodeRanges = nodeRanges;
        this.nodeMajor = nodeMajor;
        this.base = base;
        this.machine = new Machine(cpu, base.survey().libc());
        this.runtime = runtime;
        List<String> searched =
                List.of(base.variables().getOrDefault("PATH", USUAL_PATH).split(":"));
        String folder = base.survey()
                .folderOf(runtime, searched)
                .orElseThrow(() -> BaseImage.unfit(
                        base.reference(),
                        "has no " + runtime + ", which starts this application",
                        "Choose a baseImage that has it, or leave that option out."));
        this.path = Stream.of(List.of(HOME + "/node_modules/.bin"), searched, List.of(folder))
                .flatMap(List::stream)
                .distinct()
                .toList();
        if (libc.filter(asked -> asked != machine.libc()).isPresent()) {
            throw BaseImage.unfit(
                    base.reference(),
                    "has " + machine.libc().id() + ", and the job asks for "
                            + libc.get().id(),
                    "Choose another baseImage, or leave libc out.");
        }
    }

    /** Throws unless an image of this artifact would have something to run. */
    public static void requireProgram(ArtifactPlan plan) {
        String hint = switch (plan.start().kind()) {
            case SERVER, COMMAND -> "";
            case SITE ->
                "Deploy its folder to a static host: slim gives just that. Or pass a startCommand that serves it.";
            case FUNCTION -> "Deploy it to its platform, or pass a startCommand that serves it.";
            case LIBRARY -> "Choose an application as the target, or pass startCommand.";
        };
        if (!hint.isEmpty()) {
            throw new IsletException(
                            ImageCode.NOTHING_TO_RUN,
                            plan.contents().target() + " is a "
                                    + plan.start().kind().id() + ", so an image would have no program to run.")
                    .withHint(hint);
        }
    }

    /** The one that the base is made for. */
    public Machine machine() {
        return machine;
    }

    public Optional<Problem> nodeWarning(ArtifactPlan plan) {
        String version = runtime.equals("node") ? base.variables().getOrDefault("NODE_VERSION", "") : "";
        if (!Semver.isValid(version) || VersionRanges.major(version) == nodeMajor) {
            return Optional.empty();
        }
        return nodeRanges.stream()
                .filter(range -> !VersionRanges.satisfies(version, range))
                .map(range -> "the repository asks for " + range)
                .findFirst()
                .or(() -> plan.files().stream()
                        .map(ArtifactFile::path)
                        .filter(file -> file.endsWith(".node") && file.contains("build/Release/"))
                        .map(file -> file + " was made for Node " + nodeMajor)
                        .findFirst())
                .map(reason -> Problem.of(
                                ImageCode.BASE_NODE_DIFFERS,
                                "The base image has Node " + version + ", and " + reason + ".")
                        .withHint("Name the base's major version in engines.node, or choose another baseImage."));
    }

    public BuiltImage assemble(ArtifactPlan plan, ActionRunner actions) throws IOException {
        actions.progress().phase("image");
        ObjectNode execution = execution(plan);
        ObjectNode platform = Json.filter(base.config(), Set.of("architecture", "os", "variant")::contains);
        List<ImageLayer> layers = Stream.concat(base.layers().stream(), AppLayers.of(plan, actions).stream())
                .toList();
        return new BuiltImage(OciImage.of(platform, execution, layers), base.reference(), base.digest());
    }

    /** Of the base's settings only the variables stay. Its entry point would stand between the program and its signals. */
    private ObjectNode execution(ArtifactPlan plan) {
        ProcessCommand command = commandOf(plan);
        boolean serves = plan.start().kind() == AppStart.Kind.SERVER;
        Map<String, String> variables = base.variables();
        variables.put("PATH", String.join(":", path));
        variables.put("NODE_ENV", "production");
        variables.put("PORT", PORT);
        // Frameworks listen on these, by default on loopback or on the container's name alone.
        Stream.of("HOST", "HOSTNAME")
                .filter(any -> plan.start().framework() != null)
                .forEach(name -> variables.put(name, "0.0.0.0"));
        variables.putAll(command.variables());
        ObjectNode execution = Json.object()
                .put("User", ImageLayer.USER + ":" + ImageLayer.USER)
                .put("WorkingDir", "/" + RepoPaths.child(ImageLayer.APP_FOLDER, placeOf(plan)));
        execution.set(
                "Env",
                Json.array(variables.entrySet().stream()
                        .map(variable -> variable.getKey() + "=" + variable.getValue())
                        .toList()));
        if (serves) {
            execution.putObject("ExposedPorts").putObject(variables.get("PORT") + "/tcp");
        }
        // What a container is given replaces a command, and is added to an entry point.
        return execution.set(serves ? "Cmd" : "Entrypoint", Json.array(command.arguments()));
    }

    /** A package's command is run by its own file, so that a base needs no shell for it. */
    private ProcessCommand commandOf(ArtifactPlan plan) {
        ProcessCommand command = ProcessCommand.of(requireNonNull(plan.start().command())
                .substring(DirectLine.entering(placeOf(plan), "").length()));
        if (command.program().equals(runtime)) {
            return command;
        }
        ShippedPackages packages = new ShippedPackages(plan.files());
        Optional<String> script = packages.scriptOf(command.program())
                .filter(file ->
                        packages.file(file).filter(ImageAssembly::isForNode).isPresent());
        if (script.isEmpty()
                && base.survey().folderOf("sh", List.of("/bin", "/usr/bin")).isEmpty()) {
            throw BaseImage.unfit(
                    base.reference(),
                    "has no shell, which \"" + plan.start().command() + "\" needs",
                    "Choose another baseImage, or pass a startCommand that is one call of " + runtime + ".");
        }
        return script.map(file -> command.startedBy(runtime, RepoPaths.relative(placeOf(plan), file)))
                .orElse(command);
    }

    private static String placeOf(ArtifactPlan plan) {
        return plan.contents().packages().get(0).artifactDir();
    }

    private static boolean isForNode(ArtifactFile script) {
        try (InputStream in = script.content().open()) {
            return new String(in.readNBytes(32), UTF_8).matches("(?s)#! ?/usr/bin/env node\\s*\n.*");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
