package dev.islet.cli;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.Release;
import dev.islet.problem.IsletException;
import dev.islet.server.IsletServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The jar's entry point. It builds the model of only the command that was asked for. */
public final class Main {
    private static final int FAILED = 1;
    private static final int MISUSED = 2;
    private static final String USAGE = """
            Usage: islet COMMAND [FLAGS]

              serve      Run the service. Settings follow as --name=value.
              isolate    Write packages of the working tree to their isolate folders.
              plan       Say what isolate would do, and why.
              submit     Run a job on a server and download its artifact.
              affected   Say which targets differ between two commits, and why.
              firebase   Run firebase; "deploy" isolates each functions codebase first.
              token      Make a token for shared mode.

            "islet COMMAND --help" lists a command's flags, and "islet --version" prints the version.
            """;

    private Main() {}

    public static void main(String[] args) {
        Utf8Relaunch.runIfNeeded().ifPresent(System::exit);
        if (!serves(args)) {
            System.exit(run(Terminal.ofThisProcess(), args));
        }
        try {
            IsletServer.start(Stream.of(args).dropWhile("serve"::equals).toArray(String[]::new));
        } catch (RuntimeException alreadyReported) {
            System.exit(FAILED);
        }
    }

    private static boolean serves(String[] args) {
        List<String> words = List.of(args);
        return (args.length == 0 || args[0].equals("serve") || args[0].startsWith("--"))
                && !words.contains("--help")
                && !words.contains("-h")
                && !words.contains("--version");
    }

    /** Every command but {@code serve}. Returns the exit code. */
    static int run(Terminal terminal, String... args) {
        String[] rest = Arrays.copyOfRange(args, 1, args.length);
        try {
            return switch (args[0]) {
                case "isolate" -> run(args[0], new IsolateCommand(), rest, terminal);
                case "plan" -> run(args[0], new PlanCommand(), rest, terminal);
                case "submit" -> run(args[0], new SubmitCommand(), rest, terminal);
                case "affected" -> run(args[0], new AffectedCommand(), rest, terminal);
                case "token" -> run(args[0], new TokenCommand(), rest, terminal);
                case "firebase" -> new FirebaseCommand(terminal, List.of(rest)).run();
                default -> explain(args[0], terminal);
            };
        } catch (IsletException e) {
            terminal.err().println(e.problem().describe());
        } catch (IOException e) {
            terminal.err().println(fileError("A file operation", e).problem().describe());
        } catch (UncheckedIOException e) {
            terminal.err()
                    .println(fileError("A file operation", requireNonNull(e.getCause()))
                            .problem()
                            .describe());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return FAILED;
    }

    static IsletException fileError(String what, IOException cause) {
        return new IsletException(
                        CliCode.FILE_ERROR,
                        what + " failed: " + cause.getClass().getSimpleName() + ", " + cause.getMessage(),
                        cause)
                .withHint("Check the path, its permissions and the free space.");
    }

    private static int explain(String word, Terminal terminal) {
        if (!Set.of("--version", "--help", "-h", "help", "serve").contains(word)) {
            terminal.err().print("There is no command \"" + word + "\".\n\n" + USAGE);
            return MISUSED;
        }
        terminal.out().print(word.equals("--version") ? "Islet " + Release.VERSION + "\n" : USAGE);
        return 0;
    }

    private static int run(String name, Subcommand command, String[] args, Terminal terminal)
            throws IOException, InterruptedException {
        // picocli would otherwise load java.sql, java.time and Groovy's closures for converters that nothing here uses.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time|nio).*");
        System.setProperty("picocli.disable.closures", "true");
        CommandSpec spec = CommandSpec.create().name("islet " + name);
        spec.usageMessage()
                .abbreviateSynopsis(true)
                .sortOptions(false)
                .width(110)
                .longOptionsMaxWidth(40);
        command.declare(spec);
        spec.addOption(Subcommand.flag("--help", "Show this.")
                .names("-h", "--help")
                .usageHelp(true)
                .build());
        // A scoped package's name starts with @, which picocli would take for a file of arguments.
        CommandLine parser = new CommandLine(spec).setExpandAtFiles(false);
        try {
            CommandLine.ParseResult arguments = parser.parseArgs(args);
            if (arguments.isUsageHelpRequested()) {
                parser.usage(terminal.out());
                return 0;
            }
            return command.run(arguments, terminal);
        } catch (CommandLine.ParameterException e) {
            terminal.err().println(e.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
            terminal.err().println("See \"islet " + name + " --help\".");
            return MISUSED;
        }
    }
}
