package dev.islet.cli;

import static java.util.Objects.requireNonNull;

import dev.islet.Islet;
import dev.islet.hook.TargetPatterns;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Selection;
import dev.islet.job.PackageLister;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The targets and options of a command that works on the working tree. */
final class CommandTargets {
    static final String JSON = "--json";

    private CommandTargets() {}

    static void declare(CommandSpec spec) {
        spec.addPositional(PositionalParamSpec.builder()
                .arity("0..*")
                .type(String[].class)
                .paramLabel("TARGET")
                .description(
                        "Names or folders of packages, or globs of either from the repository's root; by default the package here.")
                .build());
        OptionFlags.declare(spec, OptionFlags.SHORT_NAMES);
        spec.addOption(
                Subcommand.flag(JSON, "Print a line of JSON for each target.").build());
    }

    /** Only the flag hands a variable over: a repository's own isolate.config.json can't ask for one. */
    static Islet withSecrets(Islet islet, ParseResult arguments, Terminal terminal) {
        try {
            return islet.withSecrets(OptionFlags.read(arguments).list(Option.SECRETS).orElse(List.of()).stream()
                    .distinct()
                    .filter(terminal.environment()::containsKey)
                    .collect(Collectors.toMap(
                            name -> name,
                            name -> requireNonNull(terminal.environment().get(name)))));
        } catch (IllegalArgumentException e) {
            throw new IsletException(CoreCode.INVALID_OPTION, String.valueOf(e.getMessage()))
                    .withHint("Pass one that is no secret with --env.");
        }
    }

    static List<Selection> select(Islet islet, ParseResult arguments) {
        TargetPatterns patterns = new TargetPatterns(List.of(arguments.matchedPositionalValue(0, new String[] {"."})));
        Options options = OptionFlags.read(arguments);
        List<String> targets = new ArrayList<>(patterns.plain());
        if (patterns.needsPackages()) {
            TargetPatterns.Expansion expansion = patterns.expand(PackageLister.among(islet.workspaces()));
            if (!expansion.remarks().isEmpty()) {
                throw new IsletException(
                        CoreCode.UNKNOWN_TARGET,
                        String.join(" ", expansion.remarks()).replace(" of this commit", ""));
            }
            expansion.targets().stream()
                    .skip(targets.size())
                    .toList()
                    .forEach(folder -> targets.add(islet.root() + "/" + folder));
        }
        Map<String, Selection> byFolder = new LinkedHashMap<>();
        for (String target : targets) {
            Selection selection = islet.select(target, options);
            byFolder.putIfAbsent(selection.workspace().pathOf(selection.dir()), selection);
        }
        return List.copyOf(byFolder.values());
    }
}
