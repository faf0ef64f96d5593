package dev.islet.manager.npm;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** What npm reads from its own lockfile and others don't record: commands, install scripts, platforms, peers and bundles. */
final class PackageFacts {
    static final List<String> PLATFORM_FIELDS = List.of("os", "cpu", "libc");
    private static final Pattern CONDITION = Pattern.compile("(!?)(os|cpu|libc)=([\\w-]+)");

    private final Map<LockedPackage, JsonNode> manifests = new HashMap<>();

    PackageFacts(PrunedWorkspace cut, Lockfile lockfile, RegistrySettings settings, ReleaseLookup registry) {
        Map<LockedPackage, ReleaseLookup.Release> releases = new HashMap<>();
        for (LockedPackage node : cut.graph().nodes()) {
            if (node.origin() == PackageOrigin.REGISTRY) {
                releases.put(node, new ReleaseLookup.Release(settings.registryOf(node), node.name(), node.version()));
            } else if (node.origin() == PackageOrigin.TARBALL) {
                manifests.put(node, inTarball(cut.workspace(), node.location()));
            } else if (node.origin() == PackageOrigin.GIT || node.origin() == PackageOrigin.URL) {
                manifests.put(node, fromLockfile(cut, lockfile, node));
            }
        }
        Map<ReleaseLookup.Release, JsonNode> described =
                releases.isEmpty() ? Map.of() : registry.describe(new HashSet<>(releases.values()));
        releases.forEach((node, release) -> manifests.put(node, requireNonNull(described.get(release))));
    }

    /** The package's manifest, or as much of it as is known. */
    JsonNode of(LockedPackage node) {
        return manifests.getOrDefault(node, MissingNode.getInstance());
    }

    /** The source's own hash, or else the registry's. */
    String integrityOf(LockedPackage node) {
        JsonNode dist = of(node).path("dist");
        String sha1 = Json.text(dist.path("shasum"));
        if (!node.integrity().isEmpty() || node.origin() != PackageOrigin.REGISTRY) {
            return node.origin() == PackageOrigin.GIT ? "" : node.integrity();
        }
        return dist.has("integrity") || !sha1.matches("[0-9a-f]{40}")
                ? Json.text(dist.path("integrity"))
                : "sha1-" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(sha1));
    }

    List<String> bundledBy(LockedPackage node) {
        JsonNode manifest = of(node);
        JsonNode bundled = manifest.has("bundleDependencies")
                ? manifest.path("bundleDependencies")
                : manifest.path("bundledDependencies");
        return bundled.isBoolean()
                ? List.copyOf(
                        bundled.booleanValue() ? manifest.path("dependencies").propertyNames() : List.of())
                : Json.strings(bundled);
    }

    /** No registry knows a git or URL dependency. Marked as having install scripts, npm looks for them itself. */
    private static JsonNode fromLockfile(PrunedWorkspace cut, Lockfile lockfile, LockedPackage node) {
        if (lockfile.hasUnnamedCommands(node)) {
            cut.warn(Problem.of(
                            CoreCode.COMMANDS_NOT_LINKED,
                            node.label()
                                    + " comes from outside a registry and has commands whose names pnpm doesn't record, so npm may not link them.")
                    .withHint("Run \"npm rebuild " + node.name() + "\" after the install if you need them."));
        }
        ObjectNode facts = Json.filter(
                        lockfile.manifestFields(node),
                        field -> field.startsWith("peerDependencies") || field.equals("bin"))
                .put("name", node.name())
                .put("hasInstallScript", true);
        // npm skips an optional package that is for another platform, but would stop at a required one.
        if (!cut.graph().reachedWithout(DependencyKind.OPTIONAL).contains(node)) {
            facts.setAll(Json.filter(lockfile.manifestFields(node), PLATFORM_FIELDS::contains));
            CONDITION
                    .matcher(Json.text(node.entry().path("conditions")))
                    .results()
                    .forEach(condition ->
                            facts.withArrayProperty(condition.group(2)).add(condition.group(1) + condition.group(3)));
        }
        return facts;
    }

    private static JsonNode inTarball(Workspace workspace, String path) {
        Entry file = workspace
                .tree()
                .resolve(workspace.pathOf(path))
                .orElseThrow(() -> workspace.missing(path, "A dependency"));
        Limits limits = workspace.documents().limits();
        Syntax syntax = new Syntax(
                file.path(), CoreCode.INVALID_MANIFEST, "Pack it again with \"npm pack\".", limits.nesting());
        try (InputStream in = workspace.tree().open(file);
                TarArchiveInputStream tar =
                        new TarArchiveInputStream(path.endsWith(".tar") ? in : new GZIPInputStream(in))) {
            for (TarArchiveEntry entry = tar.getNextEntry();
                    entry != null && tar.getBytesRead() < limits.artifactSize();
                    entry = tar.getNextEntry()) {
                if (RepoPaths.normalize(entry.getName()).matches("[^/]+/package\\.json")
                        && entry.getSize() <= limits.manifestSize()) {
                    return Json.parse(Text.decode(tar.readAllBytes(), file.path()), syntax);
                }
            }
        } catch (IOException e) {
            throw syntax.error("it isn't a tar archive");
        }
        throw syntax.error("it holds no package.json");
    }
}
