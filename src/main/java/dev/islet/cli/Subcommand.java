package dev.islet.cli;

import java.io.IOException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** One subcommand. Its flags are declared in code, since reading annotations would slow every start. */
interface Subcommand {
    void declare(CommandSpec spec);

    /** Returns the exit code. */
    int run(ParseResult arguments, Terminal terminal) throws IOException, InterruptedException;

    static OptionSpec.Builder text(String name, String label, String description) {
        return OptionSpec.builder(name).type(String.class).paramLabel(label).description(description);
    }

    static OptionSpec.Builder texts(String name, String label, String description) {
        return text(name, label, description + " Repeatable.").type(String[].class);
    }

    static OptionSpec.Builder flag(String name, String description) {
        return OptionSpec.builder(name).type(boolean.class).description(description);
    }

    static PositionalParamSpec word(int index, String label, boolean required, String description) {
        return PositionalParamSpec.builder()
                .index(Integer.toString(index))
                .arity(required ? "1" : "0..1")
                .required(required)
                .type(String.class)
                .paramLabel(label)
                .description(description)
                .build();
    }
}
