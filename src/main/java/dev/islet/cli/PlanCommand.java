package dev.islet.cli;

import dev.islet.Islet;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Selection;
import dev.islet.pipeline.JobPlan;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code islet plan}: says what {@code islet isolate} would do, and why. */
final class PlanCommand implements Subcommand {
    @Override
    public void declare(CommandSpec spec) {
        CommandTargets.declare(spec);
    }

    @Override
    public int run(ParseResult arguments, Terminal terminal) {
        Islet islet =
                CommandTargets.withSecrets(Islet.at(terminal.folder(), terminal.environment()), arguments, terminal);
        for (Selection selection : CommandTargets.select(islet, arguments)) {
            JobPlan plan = islet.plan(selection);
            terminal.out()
                    .println(
                            arguments.hasMatchedOption(CommandTargets.JSON)
                                    ? JsonWriter.compact(plan.toJson())
                                    : plan.describe());
        }
        return 0;
    }
}
