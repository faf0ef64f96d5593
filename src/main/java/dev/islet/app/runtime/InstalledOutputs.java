package dev.islet.app.runtime;

import dev.islet.app.framework.BuiltApp;
import dev.islet.javascript.FileKind;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a build wrote into the installed packages, and its links to them. A fresh install has neither. */
public final class InstalledOutputs {
    private static final String MODULES = "node_modules/";

    /** pnpm and Bun keep each release in a folder of its own, with its dependencies beside it. */
    private static final Pattern IN_STORE =
            Pattern.compile("\\.(?:pnpm|bun|store)/(@?[^@/]+)@(\\d[^_+/(]*)?[^/]*/node_modules/(.+)");

    /** @param version empty where the path doesn't say */
    public record InstalledPackage(String name, String version) {}

    /**
     * A file in an install.
     *
     * @param dir the package whose node_modules has it, from the workspace root
     * @param beside the package in whose own node_modules folder it lies, where each has one
     * @param inside its path from that node_modules folder
     */
    public record Generated(String path, String dir, Optional<InstalledPackage> beside, String inside) {}

    /** A link in a build's output. {@code inside} leads from the package's folder to its destination. */
    public record Link(String path, InstalledPackage owner, String inside) {}

    private final Workspace workspace;
    private final List<Generated> generated = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();

    InstalledOutputs(BuiltApp app, Set<String> written) {
        this.workspace = app.workspace();
        SourceTree tree = app.documents().tree();
        for (String path : new TreeSet<>(written)) {
            Optional<Generated> installed = locate(path);
            installed
                    .filter(file ->
                            !FileKind.INSTALL_SCRATCH.matches(file.inside().split("/", 2)[0]))
                    .ifPresent(generated::add);
            tree.find(path)
                    .filter(entry -> installed.isEmpty() && entry.kind() == Entry.Kind.SYMLINK)
                    .flatMap(link -> locate(RepoPaths.resolve(RepoPaths.parent(path), Symlinks.target(tree, link))))
                    .ifPresent(destination -> links.add(linkTo(path, destination)));
        }
    }

    private Optional<Generated> locate(String path) {
        int at = ("/" + path).indexOf("/" + MODULES);
        String owner = path.substring(0, Math.max(0, at - 1));
        if (at < 0
                || !RepoPaths.contains(workspace.root(), owner)
                || workspace.at(RepoPaths.below(workspace.root(), owner)).isEmpty()) {
            return Optional.empty();
        }
        String dir = RepoPaths.below(workspace.root(), owner);
        String inside = path.substring(at + MODULES.length());
        Matcher stored = IN_STORE.matcher(inside);
        return Optional.of(
                stored.matches()
                        ? new Generated(
                                path,
                                dir,
                                Optional.of(new InstalledPackage(
                                        stored.group(1).replace('+', '/'), Objects.toString(stored.group(2), ""))),
                                stored.group(3))
                        : new Generated(path, dir, Optional.empty(), inside));
    }

    private static Link linkTo(String path, Generated destination) {
        String inside = destination.inside().replaceFirst(".*/" + MODULES, "");
        String name = NameAndSpec.packageOf(inside);
        InstalledPackage owner = destination
                .beside()
                .filter(stored -> stored.name().equals(name))
                .orElse(new InstalledPackage(name, ""));
        return new Link(path, owner, RepoPaths.below(name, inside));
    }

    public List<Generated> generated() {
        return generated;
    }

    public List<Link> links() {
        return links;
    }

    /** Whether a path lies in a node_modules folder that an install makes. */
    public boolean isInstalled(String path) {
        return locate(path).isPresent();
    }
}
