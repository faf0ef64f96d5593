package dev.islet.lockfile.none;

import dev.islet.document.Json;
import dev.islet.document.YamlWriter;
import dev.islet.lockfile.Cut;
import dev.islet.lockfile.Edge;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.Node;
import dev.islet.lockfile.NpmrcWriter;
import dev.islet.lockfile.berry.BerrySettings;
import dev.islet.lockfile.bun.BunSettings;
import dev.islet.lockfile.yarn.YarnSettings;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.Family;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.node.ObjectNode;

/** The links between workspace packages, by their manager's own rule. Third-party versions are left to the install. */
public record Unlocked(Workspace workspace) implements Lockfile {
    private static final Pattern YARN_PATCH =
            Pattern.compile("(?:#|&)(?:optional!)?(?:~/)?([^&#<>]+\\.(?:patch|diff))");

    @Override
    public Node nodeOf(Project project) {
        return Node.of(project, Json.object());
    }

    @Override
    public List<Edge> edges(Node node) {
        List<Edge> edges = new ArrayList<>();
        for (Dependency wanted :
                node.isWorkspace() ? Dependency.declaredIn(node.requireProject().manifest()) : List.<Dependency>of()) {
            Optional<Node> found = workspace
                    .linkedBy(node.requireProject(), wanted.name(), wanted.spec())
                    .map(this::nodeOf)
                    .or(() -> LocalSpec.parse(wanted.spec())
                            .map(local -> Node.link(wanted.name(), local.from(node.location()))));
            if (found.isEmpty() && wanted.spec().startsWith("workspace:")) {
                throw new IsletException(
                                CoreCode.INVALID_MANIFEST,
                                node.label() + " asks for " + wanted.name() + " " + wanted.spec()
                                        + ", but the workspace has no such package.")
                        .withHint("Mend the name, or add the package's folder to the workspace.")
                        .inFile(workspace.pathOf(RepoPaths.child(node.location(), Workspace.MANIFEST)));
            }
            found.ifPresent(to -> edges.add(new Edge(wanted, to, "")));
        }
        return edges;
    }

    @Override
    public Set<String> releases() {
        return Set.of();
    }

    /** Which settings are in use can't be told without a graph, so all of them go along. */
    @Override
    public void write(Cut cut) {
        Cut.ROOT_SETTINGS.forEach(cut::carryRootSettings);
        ObjectNode manifest = cut.rootManifest();
        shipPatches(cut, manifest);
        Family family = workspace.manager().family();
        if (family != Family.PNPM && !cut.members().isEmpty()) {
            manifest.put("private", true).set("workspaces", cut.globsOf(cut.members()));
        }
        switch (family) {
            case NPM -> NpmrcWriter.write(cut);
            case PNPM -> writePnpmSettings(cut);
            case YARN_CLASSIC -> YarnSettings.write(cut);
            case YARN_BERRY -> {
                Json.stringMap(manifest.path("resolutions")).values().stream()
                        .flatMap(range -> YARN_PATCH.matcher(range).results())
                        .map(patch -> RepoPaths.normalize(patch.group(1)))
                        .forEach(path -> cut.shipAt(path, path, "A resolution"));
                BerrySettings.write(cut);
            }
            case BUN -> BunSettings.write(cut, false);
        }
    }

    private void writePnpmSettings(Cut cut) {
        ObjectNode yaml = workspace
                .documents()
                .yaml(workspace.pathOf(Workspace.PNPM_WORKSPACE))
                .map(ObjectNode::deepCopy)
                .orElseGet(Json::object);
        yaml.set("packages", cut.globsOf(cut.members()).add("."));
        if (shipPatches(cut, yaml)) {
            yaml.put("allowUnusedPatches", true);
        }
        if (cut.rootManifest().path("pnpm") instanceof ObjectNode settings && shipPatches(cut, settings)) {
            settings.put("allowNonAppliedPatches", true);
        }
        cut.writeSettings(Workspace.PNPM_WORKSPACE, YamlWriter.write(yaml));
        NpmrcWriter.write(cut);
    }

    private static boolean shipPatches(Cut cut, ObjectNode holder) {
        Json.stringMap(holder.path("patchedDependencies"))
                .forEach((selector, path) -> holder.withObjectProperty("patchedDependencies")
                        .put(selector, cut.ship(RepoPaths.normalize(path), "The patch for " + selector)));
        return holder.has("patchedDependencies");
    }
}
