package dev.islet.pipeline;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import java.util.List;
import java.util.stream.Collectors;

/** The option {@code strict}. */
final class StrictMode {
    private StrictMode() {}

    /** Throws if the job is strict and there is a warning. */
    static void require(Options options, List<Problem> warnings) {
        if (options.flag(Option.STRICT) && !warnings.isEmpty()) {
            Problem first = warnings.get(0);
            String all = warnings.stream()
                    .map(warning -> "\n" + warning.code() + ": " + warning.message())
                    .collect(Collectors.joining());
            String hint = (first.hint() == null ? "" : first.hint() + " ") + "Without strict, the job would succeed.";
            throw new IsletException(
                    new Problem(
                            CoreCode.STRICT_WARNING.id(),
                            "The job is strict and has warnings:" + all,
                            hint,
                            first.file(),
                            first.line()),
                    Fault.INPUT,
                    null);
        }
    }
}
