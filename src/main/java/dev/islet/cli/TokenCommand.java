package dev.islet.cli;

import dev.islet.access.BearerToken;
import dev.islet.access.Permission;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** {@code islet token}: makes a bearer token for shared mode, and prints the settings that admit it. */
final class TokenCommand implements Subcommand {
    @Override
    public void declare(CommandSpec spec) {
        spec.addPositional(Subcommand.word(0, "NAME", true, "Who holds the token; jobs show it."));
        spec.addOption(Subcommand.texts("--repository", "PATTERN", "The repositories that it may use.")
                .required(true)
                .build());
        spec.addOption(Subcommand.text("--permission", "WORD", "One of read, submit (the default), admin.")
                .build());
    }

    @Override
    public int run(ParseResult arguments, Terminal terminal) {
        BearerToken token = BearerToken.generate();
        String word = arguments.matchedOptionValue("--permission", "submit");
        try {
            Permission permission = Stream.of(Permission.values())
                    .filter(known -> known.id().equalsIgnoreCase(word))
                    .findFirst()
                    .orElseThrow(() ->
                            new IllegalArgumentException("The permission is read, submit or admin, not " + word + "."));
            List<String> repositories = List.of(arguments.matchedOptionValue("--repository", new String[0]));
            terminal.out().print(token.settings(arguments.matchedPositionalValue(0, ""), repositories, permission));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(arguments.commandSpec().commandLine(), e.getMessage());
        }
        terminal.err().println("The token, shown only now: " + token.secret());
        return 0;
    }
}
