package dev.islet.image;

import static java.util.Objects.requireNonNull;

import dev.islet.action.ActionRunner;
import dev.islet.action.Container;
import dev.islet.action.ToolVersions;
import dev.islet.app.AppStart;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.archive.oci.OciImage;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.registry.image.ImageCode;
import dev.islet.runnable.machine.NativeNeeds;
import dev.islet.script.ProgramCall;
import dev.islet.spec.ArtifactSpec;
import dev.islet.workspace.VersionRanges;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.semver4j.Semver;
import tools.jackson.databind.node.ObjectNode;

/**
 * Lays an artifact on a base image that can run it.
 *
 * @param runtime {@code node} or {@code bun}; for a site, its web server
 * @param tools the versions that the repository asks for
 */
public record ImageAssembly(
        BaseImage base, Machine machine, String runtime, ToolVersions tools, ArtifactSpec.Image spec) {
    /** Adds the job's system packages. Throws if the base can't run the application even so. */
    public static ImageAssembly on(
            BaseImage fetched,
            Machine.Cpu cpu,
            AppStart start,
            ToolVersions tools,
            ArtifactSpec spec,
            ActionRunner actions)
            throws IOException {
        BaseImage base = SystemPackages.addTo(fetched, spec.image().systemPackages(), cpu, tools, actions);
        Machine machine = new Machine(cpu, base.root().libc());
        boolean isSite = start.kind() == AppStart.Kind.SITE;
        List<String> wanted =
                isSite ? SiteServer.PROGRAMS : List.of(ProgramCall.runtimeOf(requireNonNull(start.command())));
        String runtime = wanted.stream()
                .filter(program -> base.root().folderOf(program, base.path()).isPresent()
                        && (!isSite || base.root().hasShell()))
                .findFirst()
                .orElseThrow(() -> BaseImage.unfit(
                        base.reference(),
                        "has no " + String.join(" or ", wanted)
                                + (isSite ? " with a shell, to serve this site" : ", which starts this application"),
                        "Choose a baseImage that has it, or leave that option out."
                                + (base.root().folderOf("bun", base.path()).isPresent()
                                        ? " The node in Bun's image is Bun: to use it, pass a startCommand that calls bun."
                                        : "")));
        spec.libc().filter(asked -> asked != machine.libc()).ifPresent(asked -> {
            throw BaseImage.unfit(
                    base.reference(),
                    "has " + machine.libc().id() + ", and the job asks for " + asked.id(),
                    "Choose another baseImage, or leave libc out.");
        });
        return new ImageAssembly(base, machine, runtime, tools, spec.image());
    }

    /** Throws unless an image of this artifact would have something to run. */
    public static void requireProgram(ArtifactPlan plan) {
        String hint = switch (plan.start().kind()) {
            case SERVER, COMMAND, SITE -> "";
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

    /** The default base gets OpenSSL if a native file needs it, as Prisma's engines do. */
    public ImageAssembly completedFor(NativeNeeds needs, ActionRunner actions) throws IOException {
        if (spec.base().isPresent()
                || needs.unmet(base.root()::library).stream()
                        .noneMatch(need -> need.library().matches("lib(ssl|crypto)\\.so.*"))
                || SystemPackages.obstacle(base, machine.cpu(), actions.executor())
                        .isPresent()) {
            return this;
        }
        actions.progress()
                .log("A native file needs libssl, which the default base lacks, so Islet adds the package openssl.");
        return new ImageAssembly(
                SystemPackages.addTo(base, List.of("openssl"), machine.cpu(), tools, actions),
                machine,
                runtime,
                tools,
                spec);
    }

    /** The first thing that a native file needs and the image lacks. */
    public Optional<Problem> unmet(NativeNeeds needs) {
        boolean redHat =
                (base.root().release("ID") + " " + base.root().release("ID_LIKE")).matches(".*(rhel|fedora|amzn).*");
        return needs.prismaEngine(machine, redHat)
                .or(() -> needs.unmet(base.root()::library).stream()
                        .findFirst()
                        .map(need -> need.in("the base image " + base.reference())));
    }

    /** @param nodeMajor that of the Node which installed the artifact here */
    public Optional<Problem> nodeWarning(ArtifactPlan plan, int nodeMajor) {
        String version = runtime.equals("node") ? base.variables().getOrDefault("NODE_VERSION", "") : "";
        if (!Semver.isValid(version) || VersionRanges.major(version) == nodeMajor) {
            return Optional.empty();
        }
        return tools.node().stream()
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

    /** The image as it would run. */
    public Container container(ArtifactPlan plan) {
        return ImageProcess.of(plan, base, runtime, spec).container(base.root(), plan.files());
    }

    public OciImage assemble(ArtifactPlan plan, ActionRunner actions) throws IOException {
        actions.progress().phase("image");
        ImageProcess process = ImageProcess.of(plan, base, runtime, spec);
        ObjectNode platform = Json.filter(base.config(), Set.of("architecture", "os", "variant")::contains);
        List<ImageLayer> layers = Stream.concat(
                        base.layers().stream(),
                        AppLayers.of(plan, process.user().id(), actions).stream())
                .toList();
        return OciImage.of(platform, process.toJson(spec.labels()), layers);
    }
}
