package dev.islet.cli;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Every option of a job as a flag: {@code forceNpm} is {@code --force-npm}. */
final class OptionFlags {
    /** As isolate-package has them. */
    static final Map<Option, String> SHORT_NAMES = Map.of(
            Option.BUILD_DIR_NAME, "-b",
            Option.INCLUDE_DEV_DEPENDENCIES, "-d",
            Option.ISOLATE_DIR_NAME, "-o",
            Option.LOG_LEVEL, "-l",
            Option.TARGET_PACKAGE_PATH, "-t",
            Option.TSCONFIG_PATH, "-c",
            Option.WORKSPACE_PACKAGES, "-w",
            Option.WORKSPACE_ROOT, "-r",
            Option.PICK_FROM_SCRIPTS, "-p");

    private OptionFlags() {}

    static void declare(CommandSpec spec, Map<Option, String> shortNames) {
        for (Option option : Option.values()) {
            String name = flagOf(option);
            OptionSpec.Builder flag = switch (option.type()) {
                case FLAG ->
                    Subcommand.flag(name, option.description()).arity("0..1").paramLabel("false");
                case TEXT -> Subcommand.text(name, "TEXT", option.description());
                case CHOICE ->
                    Subcommand.text(
                            name,
                            "WORD",
                            option.description() + " One of " + String.join(", ", option.choices()) + ".");
                case LIST -> Subcommand.texts(name, "TEXT", option.description());
            };
            spec.addOption((shortNames.containsKey(option) ? flag.names(shortNames.get(option), name) : flag).build());
        }
    }

    static Options read(ParseResult arguments) {
        Options options = Options.NONE;
        for (Option option : Option.values()) {
            OptionSpec given = arguments.matchedOption(flagOf(option));
            if (given != null) {
                Object value = given.getValue();
                options = value instanceof String[] values
                        ? options.with(
                                option,
                                Stream.of(values)
                                        .filter(item -> !item.isBlank())
                                        .toList())
                        : options.with(option, value.toString());
            }
        }
        return options;
    }

    private static String flagOf(Option option) {
        return "--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
