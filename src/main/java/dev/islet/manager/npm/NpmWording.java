package dev.islet.manager.npm;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Says what another manager locked in npm's terms: lockfile entries, and the ranges in manifests. */
final class NpmWording {
    private static final List<String> COPIED_FACTS = List.of("os", "cpu", "libc", "engines");

    private NpmWording() {}

    /** A third-party package with its entry, which has no dependencies yet. */
    static LockedPackage installed(String key, LockedPackage node, PackageFacts facts) {
        JsonNode manifest = facts.of(node);
        String version = node.version().isEmpty() ? Json.text(manifest.path("version")) : node.version();
        String location = node.origin() == PackageOrigin.GIT
                ? gitUrl(node.location())
                : node.origin().isLocal() ? node.location() : node.location().replaceFirst("#.*", "");
        PackageOrigin origin = node.origin() == PackageOrigin.URL && PackageOrigin.isRegistryUrl(location, version)
                ? PackageOrigin.REGISTRY
                : node.origin();
        ObjectNode entry = Json.object();
        boolean hasAddress = origin != PackageOrigin.REGISTRY || PackageOrigin.isRegistryUrl(location, version);
        entry.put("version", version)
                .put("resolved", hasAddress ? location : "")
                .put("integrity", facts.integrityOf(node))
                .removeIf(text -> text.stringValue().isEmpty());
        Json.setOrRemove(entry, "bundleDependencies", Json.array(facts.bundledBy(node)));
        if (Json.isTrue(manifest.path("hasInstallScript"))
                || Json.isTrue(manifest.path("gypfile"))
                || NpmWriter.hasInstallScript(manifest)) {
            entry.put("hasInstallScript", true);
        }
        Json.setOrRemove(entry, "bin", Json.object(Project.commands(manifest)));
        COPIED_FACTS.forEach(field -> Json.setOrRemove(entry, field, manifest.path(field)));
        return new LockedPackage(key, node.name(), version, origin, location, facts.integrityOf(node), "", entry, null);
    }

    static void declare(ObjectNode entry, LockedDependency edge, JsonNode manifest) {
        String declared = Json.text(manifest.path(edge.kind().field()).path(edge.name()));

        entry.withObjectProperty(edge.kind().field())
                .put(edge.name(), edge.to().origin().isLocal() ? "*" : specFor(edge, declared));
        if (edge.kind() == DependencyKind.OPTIONAL_PEER) {
            entry.withObjectProperty("peerDependenciesMeta")
                    .putObject(edge.name())
                    .put("optional", true);
        }
    }

    static void rewriteManifest(PrunedWorkspace cut, LockedPackage project, List<LockedDependency> edges) {
        ObjectNode manifest = cut.manifest(project);
        ObjectNode before = manifest.deepCopy();
        // An unmet peer goes too: npm would install it, at whatever version is newest.
        for (DependencyKind kind : DependencyKind.FIELDS) {
            Json.retain(
                    manifest,
                    kind.field(),
                    name -> edges.stream()
                            .anyMatch(edge -> edge.name().equals(name)
                                    && edge.kind().field().equals(kind.field())));
        }
        for (LockedDependency edge : edges) {
            String declared = Json.text(before.path(edge.kind().field()).path(edge.name()));
            cut.setSpec(
                    project,
                    edge,
                    !edge.to().origin().isLocal() ? specFor(edge, declared) : declared.isEmpty() ? "*" : declared);
        }
        manifest.remove(List.of("dependenciesMeta", "installConfig"));
    }

    /** The declared range if the locked version fits it. Otherwise an override or a catalog chose, and the choice is pinned. */
    private static String specFor(LockedDependency edge, String declared) {
        LockedPackage to = edge.to();
        if (to.origin() != PackageOrigin.REGISTRY) {
            return to.location();
        }
        NameAndSpec asked = NameAndSpec.unalias(edge.name(), declared);
        boolean fits = !declared.isEmpty()
                && asked.name().equals(to.name())
                && VersionRanges.satisfies(to.version(), asked.spec());
        return !fits ? NpmWriter.exactSpec(edge) : edge.name().equals(to.name()) ? asked.spec() : declared;
    }

    private static String gitUrl(String url) {
        if (url.startsWith("git@")) {
            return "git+ssh://" + url.replaceFirst(":", "/");
        }
        return url.startsWith("git") ? url : "git+" + url;
    }
}
