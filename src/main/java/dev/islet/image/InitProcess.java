package dev.islet.image;

import dev.islet.app.start.ProcessCommand;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.script.ShellScript;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An image's first process. Linux ends that one only on a signal that it handles, and platforms bring no init of their own. So this
 * one starts the program, passes signals on, and ends with its code.
 */
final class InitProcess {
    /** A shell also reaps orphans. A trapped signal interrupts its wait. */
    private static final String IN_SHELL =
            "exec 3<&0; \"$@\" <&3 3<&- & p=$!; for s in TERM INT HUP QUIT USR1 USR2; do trap \"kill -$s $p; again=1\" $s; done;"
                    + " again=1; while [ \"$again\" ]; do again=; wait $p; code=$?; done; exit $code";

    private static final String IN_JAVASCRIPT = "const [file, ...rest] = process.argv.slice(1);"
            + " const child = require('child_process').spawn(file, rest, {stdio: 'inherit', env: {...process.env, ...%s}});"
            + " for (const s of ['TERM', 'INT', 'HUP', 'QUIT', 'USR2']) process.on('SIG' + s, () => child.kill('SIG' + s));"
            + " child.on('exit', (code, signal) => process.exit(code ?? 128 + require('os').constants.signals[signal]));";

    private InitProcess() {}

    /**
     * The words before the program's.
     *
     * @param pinned variables that the program gets whatever the platform sets
     */
    static List<String> of(boolean hasShell, String runtime, Map<String, String> pinned) {
        if (!hasShell) {
            return List.of(runtime, "-e", IN_JAVASCRIPT.formatted(JsonWriter.compact(Json.object(pinned))), "--");
        }
        String exports = pinned.entrySet().stream()
                .map(variable -> "export " + variable.getKey() + "=" + ShellScript.quote(variable.getValue()) + "; ")
                .collect(Collectors.joining());
        return List.of(ProcessCommand.SHELL, "-c", exports + IN_SHELL, "init");
    }
}
