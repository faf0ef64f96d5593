package dev.islet.pipeline;

import dev.islet.action.BuildCode;
import dev.islet.app.AppStart;
import dev.islet.app.start.DirectLine;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Yaml;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.isolate.ShippedPackages;
import dev.islet.javascript.FileKind;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.script.ShellScript;
import dev.islet.workspace.Npmrc;
import dev.islet.workspace.Project;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Gives an artifact the lines that run its scripts where no package manager is. */
final class DirectStart {
    private static final Pattern MANAGERS_VARIABLE = Pattern.compile("npm_(package|lifecycle)_\\w+");

    private final AssembledArtifact artifact;
    private final ShippedPackages files;
    private final Map<String, String> shipped;
    private final Map<String, String> scripts;
    private final Set<String> readByCode;

    private DirectStart(AssembledArtifact artifact, Project target) {
        this.artifact = artifact;
        this.files = new ShippedPackages(artifact.plan().files());
        this.shipped = Json.stringMap(files.manifestOf(artifact.place()).path("scripts"));
        this.scripts = new HashMap<>(target.scripts());
        scripts.remove("prestart");
        scripts.putAll(shipped);
        this.readByCode = artifact.plan().files().stream()
                .filter(file ->
                        (FileKind.SOURCE.matches(file.path()) || file.path().endsWith(".sh"))
                                && !ShippedPackages.isInModules(file.path()))
                .flatMap(file -> variablesIn(new String(file.content().bytes(), StandardCharsets.ISO_8859_1)))
                .collect(Collectors.toSet());
    }

    /** @param names the scripts that the job picks, or runs in its check */
    static AssembledArtifact of(AssembledArtifact artifact, Project target, List<String> names) {
        AppStart start = artifact.plan().start();
        if (start.command() == null) {
            return artifact;
        }
        DirectStart direct = new DirectStart(artifact, target);
        String command = direct.startLine(start.command(), start.kind());
        Map<String, String> lines = new LinkedHashMap<>();
        names.stream().filter(direct.shipped::containsKey).forEach(name -> lines.put(name, direct.scriptLine(name)));
        lines.remove("start");
        return artifact.with(artifact.plan().withStart(start.by(command).withScripts(lines)));
    }

    private String startLine(String command, AppStart.Kind kind) {
        String line = kind == AppStart.Kind.SERVER && shipped.containsKey("start")
                ? DirectLine.withPreHook(scripts, "start")
                : command.substring(DirectLine.entering(artifact.place(), "").length());
        String direct = withoutManager(
                line, "Pass a startCommand that runs the program itself, such as \"node dist/main.js\".");
        return finished(
                "start",
                artifact.loads()
                        .selfContained()
                        .map(output -> DirectLine.withServer(direct, output))
                        .orElse(direct));
    }

    private String scriptLine(String name) {
        String line = DirectLine.withPreHook(scripts, name)
                + (scripts.containsKey("post" + name) ? " && npm run " + ShellScript.quote("post" + name) : "");
        return finished(
                name, withoutManager(line, "Let the script " + name + " run its program itself, or leave it out."));
    }

    private String withoutManager(String line, String hint) {
        return DirectLine.of(scripts, line)
                .orElseThrow(() -> new IsletException(
                                BuildCode.START_NEEDS_MANAGER,
                                "\"" + line
                                        + "\" needs a package manager, and a slim artifact or an image starts without one.")
                        .withHint(hint));
    }

    /** With the options that the manager would give Node, and those of its variables that the line or the workspace's code names. */
    private String finished(String script, String line) {
        Map<String, String> variables = new TreeMap<>(Map.of("npm_lifecycle_event", script));
        flatten("npm_package", files.manifestOf(artifact.place()), variables);
        Set<String> inLine = variablesIn(line).collect(Collectors.toSet());
        variables.keySet().removeIf(name -> !readByCode.contains(name) && !inLine.contains(name));
        nodeOptions().ifPresent(options -> variables.put("NODE_OPTIONS", options));
        return DirectLine.entering(artifact.place(), DirectLine.withVariables(variables, line));
    }

    private Optional<String> nodeOptions() {
        return files.file("pnpm-workspace.yaml")
                .map(file -> Json.text(Yaml.parse(file.text(), Syntax.of(file.path(), CoreCode.INVALID_CONFIG))
                        .path("nodeOptions")))
                .filter(options -> !options.isBlank())
                .or(() -> files.file(Npmrc.FILE)
                        .map(file -> Npmrc.parse(file.text()).value("node-options")))
                .filter(options -> !options.isBlank());
    }

    private static Stream<String> variablesIn(String text) {
        return text.contains("npm_") ? MANAGERS_VARIABLE.matcher(text).results().map(MatchResult::group) : Stream.of();
    }

    private static void flatten(String name, JsonNode value, Map<String, String> variables) {
        if (value.isValueNode()) {
            variables.put(name, Json.text(value));
        }
        value.properties()
                .forEach(member ->
                        flatten(name + "_" + member.getKey().replaceAll("\\W", "_"), member.getValue(), variables));
    }
}
