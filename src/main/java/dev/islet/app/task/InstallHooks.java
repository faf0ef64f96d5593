package dev.islet.app.task;

import dev.islet.script.ProgramCall;
import dev.islet.script.ProgramPackages;
import dev.islet.script.ScriptWalk;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Project;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The workspace's own {@code postinstall} and {@code prepare} scripts. A build runs them as tasks after its install, so
 * that the install doesn't depend on sources, and one that fails is named.
 */
public final class InstallHooks {
    private static final List<String> AFTER_INSTALL = List.of("postinstall", "prepare");

    /** They set up a developer's machine, or check the repository. */
    private static final Set<String> MAKE_NO_CODE =
            Set.of(("husky is-ci lefthook simple-git-hooks only-allow manypkg sherif syncpack"
                            + " playwright cypress puppeteer git true exit test [ : vp")
                    .split(" "));

    private static final Pattern FOR_DEVELOPMENT =
            Pattern.compile("nux[ti] prepare|(svelte-kit|astro) sync|(next|react-router) typegen|fumadocs-mdx .*");

    private InstallHooks() {}

    /** The hooks that the install itself leaves out. One that patches packages stays with it. */
    public static List<String> deferred(Map<String, String> scripts) {
        return AFTER_INSTALL.stream()
                .filter(hook -> scripts.containsKey(hook)
                        && !ScriptWalk.of(scripts, List.of(hook)).fragments().contains("patch-package"))
                .toList();
    }

    /** Those of them that may generate something. */
    static List<String> generating(Map<String, String> scripts) {
        return deferred(scripts).stream()
                .filter(hook -> {
                    ScriptWalk walk = ScriptWalk.of(scripts, List.of(hook));
                    return walk.leavesPackage() || !walk.calls().stream().allMatch(InstallHooks::makesNoCode);
                })
                .toList();
    }

    /** Whether a hook writes types and stubs for a framework's build, which the built program doesn't read. */
    public static boolean preparesDevelopment(Map<String, String> scripts, String hook) {
        List<ProgramCall> calls = ScriptWalk.of(scripts, List.of(hook)).calls();
        return !calls.isEmpty()
                && calls.stream()
                        .allMatch(call -> FOR_DEVELOPMENT
                                .matcher(call.program() + " " + call.subcommand())
                                .matches());
    }

    private static boolean makesNoCode(ProgramCall call) {
        return MAKE_NO_CODE.contains(call.program())
                || (call.program().equals("echo")
                        && String.join("", call.arguments()).isBlank())
                || call.arguments().stream().anyMatch(word -> word.contains("husky"));
    }

    /** Whether the artifact's own install can run a package's hook: it is kept, and its programs are there. */
    public static boolean runsInArtifact(Project project, String hook) {
        return !preparesDevelopment(project.scripts(), hook)
                && ScriptWalk.of(project.scripts(), List.of(hook)).calls().stream()
                        .allMatch(call -> call.needsNoPackage()
                                || project.declared(DependencyKind.PROD).keySet().stream()
                                        .anyMatch(name -> ProgramPackages.provides(name, call.program())));
    }
}
