package dev.islet.app.runtime;

import dev.islet.javascript.FileKind;
import dev.islet.javascript.ModuleLoader;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleWalk;
import dev.islet.javascript.SourceText;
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
    private static final Pattern MAY_BE_A_NAME = Pattern.compile("[\\w@./-]{2,80}");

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
            workspace.tree().find(file).filter(entry -> FileKind.SOURCE.matches(file)).stream()
                    .flatMap(entry -> SourceText.of(workspace.tree(), entry).literals(file).stream())
                    .map(SourceText.Literal::text)
                    .filter(MAY_BE_A_NAME.asMatchPredicate())
                    .forEach(quoted::add);
        }
    }

    private void follow(String folder) {
        for (Entry entry : workspace.tree().list(folder)) {
            if (FileKind.TEST.matches(entry.name())
                    || FileKind.COMPILER_CONFIG.matches(entry.name())
                    || entry.name().matches("node_modules|\\..*|.*\\.d\\.\\w+")) {
                continue;
            }
            if (entry.kind() == Entry.Kind.DIRECTORY) {
                follow(entry.path());
            } else if (FileKind.SOURCE.matches(entry.name())) {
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
