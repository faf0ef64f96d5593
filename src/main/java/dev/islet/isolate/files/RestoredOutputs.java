package dev.islet.isolate.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.app.runtime.InstalledOutputs;
import dev.islet.app.runtime.InstalledOutputs.Generated;
import dev.islet.app.runtime.InstalledOutputs.InstalledPackage;
import dev.islet.app.runtime.InstalledOutputs.Link;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.ArtifactPlaces;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedPackage;
import dev.islet.pack.FileSet;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.NameAndSpec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Ships what a build put into node_modules, with an install hook that puts it back. */
public final class RestoredOutputs {
    private static final String FOLDER = "_generated";

    private final DependencyGraph graph;
    private final List<Generated> generated;
    private final List<Link> direct;
    private final List<Link> indirect;

    public RestoredOutputs(InstalledOutputs outputs, DependencyGraph graph) {
        this.graph = graph;
        this.generated = outputs.generated().stream().filter(this::isForShipped).toList();
        this.direct = outputs.links().stream().filter(this::leadsToADependency).toList();
        this.indirect = outputs.links().stream()
                .filter(link -> !leadsToADependency(link) && ships(link.owner()))
                .toList();
    }

    private boolean ships(InstalledPackage installed) {
        return graph.nodes().stream().anyMatch(node -> is(installed, node));
    }

    private static boolean is(InstalledPackage installed, LockedPackage node) {
        return node.name().equals(installed.name()) && node.version().startsWith(installed.version());
    }

    private boolean isForShipped(Generated file) {
        return ownerOf(file)
                .map(this::ships)
                .orElseGet(() -> file.dir().isEmpty()
                        || graph.workspaceNodes().stream()
                                .anyMatch(node -> node.location().equals(file.dir())));
    }

    /** Empty for a folder of the generator's own making, which belongs to the package in whose node_modules it lies. */
    private Optional<InstalledPackage> ownerOf(Generated file) {
        InstalledPackage around = new InstalledPackage(NameAndSpec.packageOf(file.inside()), "");
        return file.beside().or(() -> Optional.of(around).filter(this::ships));
    }

    private boolean leadsToADependency(Link link) {
        return graph.edge(graph.root(), link.owner().name())
                .filter(edge -> is(link.owner(), edge.to()))
                .isPresent();
    }

    public boolean needsHook() {
        return !generated.isEmpty() || !indirect.isEmpty();
    }

    void addTo(FileSet files, SourceTree built, UnaryOperator<String> placeOf, ArtifactPlaces places) {
        direct.forEach(link -> files.link(
                placeOf.apply(link.path()),
                RepoPaths.resolve("node_modules/" + link.owner().name(), link.inside())));
        if (!needsHook()) {
            return;
        }
        List<ObjectNode> folders = new ArrayList<>();
        for (Generated file : generated) {
            ObjectNode folder = Json.object();
            ownerOf(file)
                    .ifPresentOrElse(
                            owner -> folder.put("beside", owner.name()).put("version", owner.version()),
                            () -> folder.set("into", Json.array(destinationsOf(file, places))));
            if (!folders.contains(folder)) {
                folders.add(folder);
            }
            built.resolve(file.path())
                    .filter(Entry::isFile)
                    .ifPresent(
                            entry -> files.copy(FOLDER + "/" + folders.indexOf(folder) + "/" + file.inside(), entry));
        }
        ObjectNode index = Json.object();
        index.set(
                "packageFolders",
                Json.array(graph.workspaceNodes().stream()
                        .map(node -> places.of(node.location()))
                        .toList()));
        ArrayNode listed = index.putArray("folders");
        folders.forEach(folder -> listed.add(folder.deepCopy().put("from", Integer.toString(folders.indexOf(folder)))));
        ArrayNode links = index.putArray("links");
        indirect.forEach(link -> links.addObject()
                .put("link", placeOf.apply(link.path()))
                .put("name", link.owner().name())
                .put("version", link.owner().version())
                .put("inside", link.inside()));
        files.write(FOLDER + "/index.json", JsonWriter.pretty(index));
        files.write(FOLDER + "/restore.cjs", script());
    }

    /** The package that reads it may be hoisted in the artifact, so the top gets it too, unless another has one of that name. */
    private List<String> destinationsOf(Generated file, ArtifactPlaces places) {
        String name = NameAndSpec.packageOf(file.inside());
        boolean contested = generated.stream()
                .anyMatch(other -> !other.dir().equals(file.dir()) && RepoPaths.contains(name, other.inside()));
        String own = file.dir().isEmpty() ? "" : places.of(file.dir());
        return contested || own.isEmpty() ? List.of(own) : List.of(own, "");
    }

    private static String script() {
        try (InputStream source = requireNonNull(RestoredOutputs.class.getResourceAsStream("restore.cjs"))) {
            return new String(source.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
