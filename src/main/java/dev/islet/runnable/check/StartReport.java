package dev.islet.runnable.check;

import dev.islet.action.ActionResult;
import dev.islet.action.BuildCode;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * What the supervisor saw of a program.
 *
 * @param status of its answer; 0 for a port that is open and speaks no HTTP
 * @param timedOut whether the supervisor gave up waiting for it
 * @param failedScript the name in {@code checkScripts} that failed, so that the program wasn't started
 * @param failedService why a service didn't start
 */
record StartReport(
        Optional<Integer> status,
        Optional<Integer> exitCode,
        boolean timedOut,
        Optional<String> failedScript,
        Optional<String> failedService) {
    /** Empty if the supervisor itself failed. */
    static Optional<StartReport> of(ActionResult result) {
        return Optional.of(result.report())
                .filter(text -> !text.isEmpty())
                .map(text -> Json.parse(text, Syntax.of("The start check's report", BuildCode.BUILD_DISK_ERROR)))
                .map(seen -> new StartReport(
                        number(seen.path("status")),
                        number(seen.path("exitCode")),
                        Json.isTrue(seen.path("timedOut")),
                        seen.path("failedScript").stringValueOpt().filter(line -> !line.isEmpty()),
                        seen.path("failedService").stringValueOpt().filter(line -> !line.isEmpty())));
    }

    private static Optional<Integer> number(JsonNode node) {
        return node.isInt() ? Optional.of(node.intValue()) : Optional.empty();
    }
}
