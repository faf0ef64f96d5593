package dev.islet.image;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.Command;
import dev.islet.action.Container;
import dev.islet.action.Executor;
import dev.islet.action.InputTree;
import dev.islet.action.ToolVersions;
import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.ArtifactFile;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageCode;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds packages to a Debian or Ubuntu base with that base's own apt-get, which needs no root for it. */
final class SystemPackages {
    private static final String STATUS = "var/lib/dpkg/status";
    private static final Pattern SOURCES =
            Pattern.compile(Container.ROOT + "/etc/apt/sources\\.list(\\.d/.*\\.(list|sources))?");
    /** Scratch, and what holds the time of the install. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            "(tmp|run|root|var/(tmp|log|cache/(apt|debconf|ldconfig)|lib/apt/lists))(/.*)?|var/lib/dpkg/.*-old");

    /** The names come as arguments. A proxy and its certificates are the operator's, as for any install. */
    private static final String SCRIPT = """
            set -e
            apt="apt-get -q -o APT::Sandbox::User=root -o APT::Cmd::Pattern-Only=true -o APT::Update::Error-Mode=any -o Dpkg::Use-Pty=0 -o Dpkg::Options::=--force-unsafe-io"
            if [ -s /tmp/authorities.pem ]; then apt="$apt -o Acquire::https::CAInfo=/tmp/authorities.pem"; fi
            $apt update
            $apt install --yes --no-install-recommends --no-remove "$@"
            """;

    private static final String FLAGS =
            "--tmpfs /tmp --ro-bind-try \"$HOME\"/authorities.pem /tmp/authorities.pem --cap-add ALL --seccomp 3"
                    + " --setenv http_proxy \"$HTTP_PROXY\" --setenv https_proxy \"$HTTPS_PROXY\" --setenv no_proxy \"$NO_PROXY\"";

    private SystemPackages() {}

    /** Why this base can't get any here; empty if it can. */
    static Optional<String> obstacle(BaseImage base, Machine.Cpu cpu, Executor executor) {
        if (base.root().file("usr/bin/apt-get").isEmpty()
                || base.root().file(STATUS).isEmpty()) {
            return Optional.of("the base image " + base.reference() + " has no apt-get, as Debian and Ubuntu do");
        }
        if (cpu != Machine.Cpu.here()) {
            return Optional.of("an image's apt-get runs only on its own CPU, " + cpu.id() + ", and Islet is on "
                    + Machine.Cpu.here().id());
        }
        return Optional.of("they are installed in the sandbox, and there is none")
                .filter(any -> !executor.isSandboxed());
    }

    /** The base with one more layer. */
    static BaseImage addTo(
            BaseImage base, List<String> packages, Machine.Cpu cpu, ToolVersions tools, ActionRunner actions)
            throws IOException {
        if (packages.isEmpty()) {
            return base;
        }
        SortedSet<String> names = new TreeSet<>(packages);
        obstacle(base, cpu, actions.executor()).ifPresent(reason -> {
            throw new IsletException(
                            ImageCode.SYSTEM_PACKAGES_UNSUPPORTED,
                            "Islet can't add " + String.join(", ", names) + ": " + reason + ".")
                    .withHint("Name a baseImage that has them, and leave systemPackages out.");
        });
        ActionResult result = actions.run(actionOf(base, names, tools));
        if (!result.outcome().succeeded()) {
            boolean unreachable = result.outcome()
                    .firstLine(Pattern.compile("Failed to fetch"))
                    .isPresent();
            throw new IsletException(
                            unreachable ? ImageCode.PACKAGE_MIRROR_UNREACHABLE : ImageCode.SYSTEM_PACKAGES_FAILED,
                            "The install of " + String.join(", ", names) + " "
                                    + result.outcome().describe())
                    .withHint(
                            unreachable
                                    ? "Check that Islet can reach the mirror in the base's /etc/apt."
                                    : "Check that " + base.root().release("PRETTY_NAME")
                                            + " has packages of these names.");
        }
        List<ArtifactFile> added = result.files().stream()
                .filter(file -> ships(file.path()))
                .map(file -> file.at(RepoPaths.below(Container.ROOT, file.path())))
                .toList();
        List<String> removed = result.removed().stream()
                .filter(SystemPackages::ships)
                .map(path -> RepoPaths.below(Container.ROOT, path))
                .toList();
        RootFs root = base.root().with(added, removed);
        List<String> urls = new ArrayList<>(urlsOf(root));
        urls.removeAll(urlsOf(base.root()));
        urls.addAll(0, base.systemPackages());
        return base.with(AppLayers.ofSystem(added, removed, actions), root, urls);
    }

    private static boolean ships(String path) {
        return path.startsWith(Container.ROOT + "/")
                && !LEFT_OUT.matcher(RepoPaths.below(Container.ROOT, path)).matches();
    }

    private static Action actionOf(BaseImage base, SortedSet<String> names, ToolVersions tools) {
        Container container = new Container(
                List.copyOf(base.root().files().values()),
                Set.of(""),
                0,
                0,
                "/",
                Map.of("PATH", BaseImage.USUAL_PATH, "DEBIAN_FRONTEND", "noninteractive"),
                Stream.concat(Stream.of(ProcessCommand.SHELL, "-c", SCRIPT, "sh"), names.stream())
                        .toList());
        Command command = new Command(
                "The install of system packages",
                "$ apt-get install " + String.join(" ", names),
                "printf '" + chownFilter() + "' > /tmp/filter && " + container.line(FLAGS) + " 3< /tmp/filter",
                Command.ARTIFACT,
                "",
                tools,
                Command.Access.INSTALL,
                Map.of(),
                Map.of(),
                Map.of(),
                Map.of(),
                Optional.empty(),
                true);
        List<ArtifactFile> files = container.inputs().files();
        Set<String> sources = files.stream()
                .map(ArtifactFile::path)
                .filter(SOURCES.asMatchPredicate())
                .collect(Collectors.toSet());
        return Action.process(
                Action.Kind.SYSTEM,
                new InputTree(files, Set.of(), Set.of(), sources, Map.of(), Set.of(), Set.of()),
                command);
    }

    /** Only one user id exists in the sandbox, so each {@code chown} would fail. This seccomp program answers it with success. For printf. */
    private static String chownFilter() {
        int[] calls = Machine.Cpu.here() == Machine.Cpu.X64 ? new int[] {92, 93, 94, 260} : new int[] {54, 55};
        short loadCall = 0x20;
        short jumpIfEqual = 0x15;
        short answer = 0x06;
        int allow = 0x7fff0000;
        int succeed = 0x00050000;
        ByteBuffer program = ByteBuffer.allocate((calls.length + 3) * 8).order(ByteOrder.LITTLE_ENDIAN);
        program.putShort(loadCall).putShort((short) 0).putInt(0);
        for (int i = 0; i < calls.length; i++) {
            program.putShort(jumpIfEqual).putShort((short) (calls.length - i)).putInt(calls[i]);
        }
        program.putShort(answer).putShort((short) 0).putInt(allow);
        program.putShort(answer).putShort((short) 0).putInt(succeed);
        return IntStream.range(0, program.limit())
                .mapToObj(at -> "\\" + Integer.toOctalString(program.get(at) & 0xff))
                .collect(Collectors.joining());
    }

    /** The package URLs of all that dpkg has installed. */
    private static List<String> urlsOf(RootFs root) {
        String distribution = root.release("ID");
        return Stream.of(root.text(STATUS).split("\n\n"))
                .map(paragraph -> paragraph
                        .lines()
                        .map(line -> line.split(": ", 2))
                        .filter(parts -> parts.length == 2)
                        .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1], (first, second) -> first)))
                .filter(fields -> fields.getOrDefault("Status", "").endsWith(" installed"))
                .map(fields -> "pkg:deb/" + distribution + "/"
                        + (fields.get("Package") + "@" + fields.get("Version")).replace("+", "%2B") + "?arch="
                        + fields.get("Architecture") + "&distro=" + distribution + "-" + root.release("VERSION_ID"))
                .toList();
    }
}
