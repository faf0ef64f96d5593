package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.action.Container;
import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.ShippedPackages;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * How an image's container runs.
 *
 * @param variables in their order
 * @param entryPoint what a container's own arguments are added to
 * @param command what they replace
 */
record ImageProcess(
        RootFs.User user,
        String workingDir,
        Map<String, String> variables,
        List<String> entryPoint,
        List<String> command,
        boolean serves) {
    private static final String HOME = "/" + ImageLayer.APP_FOLDER;
    private static final String EVERY_ADDRESS = "0.0.0.0";

    /**
     * Of the base's settings only the variables stay.
     *
     * @param runtime the base's program that runs it
     */
    static ImageProcess of(ArtifactPlan plan, BaseImage base, String runtime, ArtifactSpec.Image spec) {
        RootFs.User user = base.root()
                .user(spec.user())
                .orElseThrow(() -> BaseImage.unfit(
                        base.reference(),
                        "has no user or group \"" + spec.user() + "\"",
                        "Give imageUser as numbers, such as 1000:1000."));
        boolean isSite = plan.start().kind() == AppStart.Kind.SITE;
        String place = isSite ? "" : plan.contents().packages().get(0).artifactDir();
        ProcessCommand command = isSite
                ? new ProcessCommand(SiteServer.command(runtime, plan.files()), Map.of())
                : commandOf(
                        plan,
                        requireNonNull(plan.start().command())
                                .substring(DirectLine.entering(place, "").length()),
                        base,
                        runtime);
        Map<String, String> variables = base.variables();
        variables.put(
                "PATH",
                Stream.of(
                                List.of(HOME + "/node_modules/.bin"),
                                base.path(),
                                base.root().folderOf(runtime, base.path()).stream()
                                        .toList())
                        .flatMap(List::stream)
                        .distinct()
                        .collect(Collectors.joining(":")));
        variables.put("NODE_ENV", "production");
        variables.put("PORT", "8080");
        // Frameworks listen on these, by default on loopback or on the container's name alone.
        Stream.of("HOST", "HOSTNAME")
                .filter(any -> plan.start().framework() != null)
                .forEach(name -> variables.put(name, EVERY_ADDRESS));
        variables.putAll(command.variables());
        variables.putAll(new TreeMap<>(spec.variables()));
        spec.port().ifPresent(port -> variables.put("PORT", port.toString()));
        // ECS and App Runner set HOSTNAME to the machine's name.
        Map<String, String> pinned = plan.start().framework() != null && variables.containsKey("HOSTNAME")
                ? Map.of("HOSTNAME", variables.get("HOSTNAME"))
                : Map.of();
        // A web server handles its signals itself.
        List<String> init = isSite ? List.of() : InitProcess.of(base.root().hasShell(), runtime, pinned);
        String workingDir = "/" + RepoPaths.child(ImageLayer.APP_FOLDER, place);
        return plan.start().kind() == AppStart.Kind.COMMAND
                ? new ImageProcess(
                        user,
                        workingDir,
                        variables,
                        Stream.concat(init.stream(), command.arguments().stream())
                                .toList(),
                        List.of(),
                        false)
                : new ImageProcess(user, workingDir, variables, init, command.arguments(), true);
    }

    /** A package's command is run by its own file, so that a base needs no shell for it. */
    private static ProcessCommand commandOf(ArtifactPlan plan, String line, BaseImage base, String runtime) {
        ProcessCommand command = ProcessCommand.of(line);
        if (command.program().equals(runtime)) {
            return command;
        }
        ShippedPackages packages = new ShippedPackages(plan.files());
        Optional<String> script = packages.scriptOf(command.program())
                .filter(file ->
                        packages.file(file).filter(ImageProcess::isForNode).isPresent());
        if (script.isEmpty() && !base.root().hasShell()) {
            throw BaseImage.unfit(
                    base.reference(),
                    "has no shell, which \"" + plan.start().command() + "\" needs",
                    "Choose another baseImage, or pass a startCommand that is one call of " + runtime + ".");
        }
        String place = plan.contents().packages().get(0).artifactDir();
        return script.map(file -> command.startedBy(runtime, RepoPaths.relative(place, file)))
                .orElse(command);
    }

    private static boolean isForNode(ArtifactFile script) {
        try (InputStream in = script.content().open()) {
            return new String(in.readNBytes(32), UTF_8).matches("(?s)#! ?/usr/bin/env node\\s*\n.*");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As an image's config has it. */
    ObjectNode toJson(Map<String, String> labels) {
        ObjectNode json =
                Json.object().put("User", user.id() + ":" + user.group()).put("WorkingDir", workingDir);
        json.set(
                "Env",
                Json.array(variables.entrySet().stream()
                        .map(variable -> variable.getKey() + "=" + variable.getValue())
                        .toList()));
        Optional.ofNullable(variables.get("PORT"))
                .filter(port -> serves && port.matches("\\d+"))
                .ifPresent(port -> json.putObject("ExposedPorts").putObject(port + "/tcp"));
        Json.setOrRemove(json, "Entrypoint", Json.array(entryPoint));
        Json.setOrRemove(json, "Cmd", Json.array(command));
        Json.setOrRemove(json, "Labels", Json.object(new TreeMap<>(labels)));
        return json;
    }

    /** As an engine would start it. */
    Container container(RootFs root, List<ArtifactFile> app) {
        Set<String> writable = new HashSet<>(root.writableBy(user.id()));
        writable.add(ImageLayer.APP_FOLDER);
        Map<String, String> all = new LinkedHashMap<>(variables);
        all.putIfAbsent("HOME", user.home().isEmpty() ? "/" : user.home());
        RootFs whole = root.with(
                app.stream()
                        .map(file -> file.at(RepoPaths.child(ImageLayer.APP_FOLDER, file.path())))
                        .toList(),
                List.of());
        return new Container(
                List.copyOf(whole.files().values()),
                writable,
                user.id(),
                user.group(),
                workingDir,
                all,
                Stream.concat(entryPoint.stream(), command.stream()).toList());
    }
}
