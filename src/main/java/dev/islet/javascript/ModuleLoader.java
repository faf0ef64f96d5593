package dev.islet.javascript;

import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The runtime's way to find modules.
 *
 * @param compiles whether it runs TypeScript as a bundler does, with tsconfig's {@code paths} and without endings
 * @param conditions those of {@code exports} beside Node's own
 */
public record ModuleLoader(boolean compiles, Set<String> conditions) {
    public static final ModuleLoader NODE = new ModuleLoader(false, Set.of());
    public static final ModuleLoader COMPILING = new ModuleLoader(true, Set.of());

    private static final List<String> NODE_ENDINGS = List.of("", ".js", ".json", ".node");
    private static final List<String> ALL_ENDINGS =
            List.of("", ".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".json", ".node");
    private static final Pattern COMPILED_ENDING = Pattern.compile("\\.([cm]?)js(x?)$");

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

    /** The files that a path may mean, in the order in which they are tried. */
    public Stream<String> spellingsOf(String path) {
        Matcher compiled = COMPILED_ENDING.matcher(path);
        Stream<String> sources = compiles && compiled.find()
                ? Stream.of(compiled.replaceFirst(".$1ts$2"), compiled.replaceFirst(".$1tsx"))
                : Stream.of();
        return Stream.concat((compiles ? ALL_ENDINGS : NODE_ENDINGS).stream().map(path::concat), sources);
    }

    /** The same, and then those of a folder's index. */
    public Stream<String> filesFor(String path) {
        return Stream.concat(
                spellingsOf(path), spellingsOf(RepoPaths.child(path, "index")).skip(1));
    }

    /** The file that may declare the types of the module at a path. */
    public static String typingsOf(String path) {
        Matcher compiled = COMPILED_ENDING.matcher(path);
        return compiled.find() ? compiled.replaceFirst(".d.$1ts") : path + ".d.ts";
    }

    Set<String> conditionsFor(ModuleReference.Form form) {
        Set<String> all = new HashSet<>(conditions);
        Collections.addAll(
                all, "node", "default", "module-sync", form == ModuleReference.Form.IMPORT ? "import" : "require");
        return all;
    }
}
