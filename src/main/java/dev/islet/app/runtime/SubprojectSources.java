package dev.islet.app.runtime;

import dev.islet.javascript.ImportedNames;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleWalk;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Subproject;
import dev.islet.workspace.Workspace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an application without a manifest of its own uses of its workspace, judged by its sources. */
public final class SubprojectSources {
    private static final Pattern NOT_THE_PROGRAM = Pattern.compile(
            ".*\\.(spec|test|e2e-spec|cy|stories|config|d)\\.\\w+|test-setup\\..*|(__)?(tests?|e2e|specs|mocks)(__)?|node_modules|\\..*");
    private static final Pattern SOURCE = Pattern.compile(".*\\.[cm]?[jt]sx?");
    private static final Pattern QUOTED = Pattern.compile("['\"`]([\\w@./-]{2,80})['\"`]");

    private final Workspace workspace;
    private final ModuleWalk walk;
    private final Set<String> quoted = new HashSet<>();
    private final Set<String> dirs = new TreeSet<>();

    public SubprojectSources(Workspace workspace, Subproject subproject) {
        this.workspace = workspace;
        this.walk = new ModuleWalk(workspace.documents(), workspace, workspace.rootProject());
        follow(workspace.pathOf(subproject.dir()));
        dirs.add(subproject.dir());
        for (String file : walk.files().keySet()) {
            workspace.subprojects().stream()
                    .filter(other -> RepoPaths.contains(workspace.pathOf(other.dir()), file))
                    .forEach(other -> dirs.add(other.dir()));
            workspace
                    .tree()
                    .find(file)
                    .filter(entry -> SOURCE.matcher(file).matches())
                    .ifPresent(entry -> QUOTED.matcher(ImportedNames.sourceOf(workspace.tree(), entry))
                            .results()
                            .forEach(found -> quoted.add(found.group(1))));
        }
    }

    private void follow(String folder) {
        for (Entry entry : workspace.tree().list(folder)) {
            if (NOT_THE_PROGRAM.matcher(entry.name()).matches()) {
                continue;
            }
            if (entry.kind() == Entry.Kind.DIRECTORY) {
                follow(entry.path());
            } else if (SOURCE.matcher(entry.name()).matches()) {
                walk.run(entry.path(), ModuleLoader.COMPILING, Certainty.LIKELY);
            }
        }
    }

    /** Its own folder and those of its libraries, from the workspace root. */
    public Set<String> dirs() {
        return dirs;
    }

    /** The root's production dependencies that it imports, or names as a logger names its transport. */
    public Set<String> dependencies() {
        Set<String> imported =
                walk.packages().stream().map(ModuleWalk.Use::packageName).collect(Collectors.toSet());
        return Stream.of(DependencyKind.PROD, DependencyKind.OPTIONAL)
                .flatMap(kind -> workspace.rootProject().declared(kind).keySet().stream())
                .filter(name -> imported.contains(name)
                        || (quoted.contains(name)
                                && name.matches(".*[-/].*|hbs|ejs|pug|handlebars|nunjucks|pg|mysql2|sqlite3")))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Whether it may read a file or folder of the workspace root: some string names it, or a dependency looks there. */
    public boolean mayRead(String name) {
        return quoted.stream().anyMatch(text -> List.of(text.split("/")).contains(name))
                || (name.startsWith("prisma") && dependencies().contains("@prisma/client"))
                || name.matches("(?i)licen[cs]e.*");
    }
}
