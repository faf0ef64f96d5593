package dev.islet.javascript;

import dev.islet.workspace.NameAndSpec;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/**
 * The runtime's way to find modules.
 *
 * @param compiles whether it runs TypeScript as a bundler does, with tsconfig's {@code paths} and without endings
 * @param conditions those of {@code exports} beside Node's own
 */
public record ModuleLoader(boolean compiles, Set<String> conditions) {
    public static final ModuleLoader NODE = new ModuleLoader(false, Set.of());
    public static final ModuleLoader COMPILING = new ModuleLoader(true, Set.of());

    private static final Set<String> BUILT_IN =
            Set.of(("assert async_hooks buffer child_process cluster console constants crypto"
                            + " dgram diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks"
                            + " process punycode querystring readline repl stream string_decoder sys timers tls trace_events tty url util"
                            + " v8 vm wasi worker_threads zlib bun pnpapi electron")
                    .split(" "));

    /** Whether the runtime itself provides a module, or it is a URL or an absolute path. */
    public static boolean isOutsideThePackages(String specifier) {
        return specifier.contains(":")
                || specifier.startsWith("/")
                || specifier.isEmpty()
                || specifier.matches("_(http|stream|tls)_\\w+")
                || (BUILT_IN.contains(NameAndSpec.packageOf(specifier)) && !specifier.endsWith("/"));
    }

    Set<String> conditionsFor(ModuleReference.Form form) {
        Set<String> all = new HashSet<>(conditions);
        Collections.addAll(
                all, "node", "default", "module-sync", form == ModuleReference.Form.IMPORT ? "import" : "require");
        return all;
    }
}
