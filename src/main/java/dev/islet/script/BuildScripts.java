package dev.islet.script;

import dev.islet.source.Reachable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Names the scripts that an install or a build of a package runs. */
public final class BuildScripts {
    /** What a package manager runs in a workspace package while it installs. */
    public static final List<String> INSTALL_HOOKS = List.of("preinstall", "install", "postinstall", "prepare");

    /** Those of them that a production install runs. */
    public static final List<String> PRODUCTION_HOOKS = List.of("preinstall", "install", "postinstall");

    /** The scripts that build a package, the most usual first. */
    public static final List<String> BUILDERS = List.of("build", "gcp-build", "compile", "prepack", "prepare");

    private BuildScripts() {}

    /** The words of the hooks, the builders, and every script that those name, as in {@code run-s build:*}. */
    public static Set<String> reachableWords(Map<String, String> scripts) {
        return reachableWords(
                scripts,
                Stream.concat(INSTALL_HOOKS.stream(), BUILDERS.stream()).toList());
    }

    public static Set<String> reachableWords(Map<String, String> scripts, Collection<String> starts) {
        Set<String> words = new LinkedHashSet<>();
        Reachable.<String>from(starts, name -> {
            List<String> own = ShellScript.fragments(scripts.getOrDefault(name, ""));
            words.addAll(own);
            Stream<String> hooks = scripts.containsKey(name) ? Stream.of("pre" + name, "post" + name) : Stream.of();
            return Stream.concat(hooks, own.stream().flatMap(word -> ScriptWalk.scriptsNamed(scripts, word)));
        });
        return words;
    }
}
