package dev.islet.runnable.slim;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.isolate.ShippedPackages;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The packages of a hoisted install and what each declares. A package is known by its folder, which for the target is "". */
final class InstalledGraph {
    static final String TARGET = "";

    /** A node_modules folder deeper inside a package is part of that package: nothing declares what is in it. */
    private static final Pattern INSTALLED = Pattern.compile("(?:node_modules/(?:@[^/]+/)?[^/@.][^/]*/)++");

    private final ShippedPackages files;
    private final Set<String> libraries;
    private final Set<String> workspaceNames;
    private final Map<String, List<ArtifactFile>> byPackage = new TreeMap<>();

    /** @param libraries the folders of the workspace's packages beside the target */
    InstalledGraph(List<ArtifactFile> all, Set<String> libraries) {
        this.files = new ShippedPackages(all);
        this.libraries = libraries;
        this.workspaceNames = libraries.stream().map(this::nameOf).collect(Collectors.toSet());
        all.forEach(file -> byPackage
                .computeIfAbsent(ownerOf(file.path()), any -> new ArrayList<>())
                .add(file));
    }

    ShippedPackages files() {
        return files;
    }

    Set<String> packages() {
        return byPackage.keySet();
    }

    List<ArtifactFile> filesOf(String folder) {
        return byPackage.getOrDefault(folder, List.of());
    }

    /** The package that holds a file or folder. */
    String ownerOf(String path) {
        String workspacePackage = RepoPaths.upwardsFrom(path).stream()
                .filter(libraries::contains)
                .findFirst()
                .orElse(TARGET);
        boolean isLink = files.file(path)
                .filter(file -> file.kind() == Entry.Kind.SYMLINK)
                .isPresent();
        Matcher installed = INSTALLED.matcher(RepoPaths.below(workspacePackage, path) + (isLink ? "" : "/"));
        return installed.lookingAt() ? RepoPaths.resolve(workspacePackage, installed.group()) : workspacePackage;
    }

    String nameOf(String folder) {
        return files.releaseOf(folder).name();
    }

    /** Whether it is a library of the workspace, in its own folder or as a copy in node_modules. */
    boolean isLibrary(String folder) {
        return libraries.contains(folder)
                || (!folder.equals(TARGET) && !nameOf(folder).isEmpty() && workspaceNames.contains(nameOf(folder)));
    }

    /** The package that Node finds under a name from a folder. Inside a framework's own output, that is part of the target. */
    Optional<String> resolve(String from, String name) {
        return RepoPaths.upwardsFrom(from).stream()
                .map(above -> RepoPaths.child(above, "node_modules/" + name))
                .filter(files::has)
                .findFirst()
                .map(slot -> files.file(slot).flatMap(this::destinationOf).orElseGet(() -> ownerOf(slot)));
    }

    /** The package into which a file links. */
    Optional<String> destinationOf(ArtifactFile file) {
        return Optional.of(file)
                .filter(link -> link.kind() == Entry.Kind.SYMLINK)
                .map(link -> RepoPaths.resolve(
                        RepoPaths.parent(link.path()), new String(link.content().bytes(), StandardCharsets.UTF_8)))
                .map(this::ownerOf);
    }

    /** The package that has a command of the top node_modules/.bin. */
    Optional<String> providerOf(String command) {
        return files.scriptOf(command).map(this::ownerOf);
    }

    /** What the target and the workspace's libraries depend on, by name. */
    Set<String> declaredByWorkspace() {
        return Stream.concat(Stream.of(TARGET), libraries.stream())
                .flatMap(folder -> declaredBy(folder, peer -> false))
                .collect(Collectors.toSet());
    }

    /** Some packages, Sequelize among them, list an optional peer in peerDependenciesMeta alone. */
    Stream<String> declaredBy(String folder, Predicate<String> wantsOptionalPeer) {
        JsonNode manifest = files.manifestOf(folder);
        JsonNode peerSettings = manifest.path("peerDependenciesMeta");
        Stream<String> peers = Stream.of(manifest.path(DependencyKind.PEER.field()), peerSettings)
                .flatMap(field -> field.propertyNames().stream())
                .filter(name -> !Json.isTrue(peerSettings.path(name).path("optional")) || wantsOptionalPeer.test(name));
        return Stream.concat(
                peers,
                Stream.of(DependencyKind.PROD, DependencyKind.OPTIONAL)
                        .flatMap(kind -> manifest.path(kind.field()).propertyNames().stream()));
    }

    /** Some packages with all that they declare, at any depth. The target is never among them. */
    Set<String> closureOf(Collection<String> roots, Predicate<String> wantsOptionalPeer) {
        Set<String> closure = new HashSet<>();
        for (Deque<String> open = new ArrayDeque<>(roots); !open.isEmpty(); ) {
            String folder = open.remove();
            if (!folder.equals(TARGET) && closure.add(folder)) {
                declaredBy(folder, wantsOptionalPeer)
                        .forEach(name -> resolve(folder, name).ifPresent(open::add));
            }
        }
        return closure;
    }
}
