package dev.islet.isolate.manifest;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Documents;
import dev.islet.document.JsonWriter;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Option;
import dev.islet.isolate.ResolvedRequest;
import dev.islet.isolate.Selection;
import dev.islet.lockfile.CredentialFilter;
import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.EdgeCheck;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.lockfile.ReleaseLookup;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that an install of the artifact reads: manifests, settings and lockfile, checked against the source's graph.
 * Keys are paths in the artifact, and source paths are from the workspace root.
 *
 * @param packageDirs the source folder of each package with a manifest
 * @param copied the source of each file or folder that ships as it is
 * @param scriptFiles source files that the scripts which stay run
 * @param missingPrograms commands that {@code start} calls and no shipped package has
 */
public record InstallFiles(
        Map<String, String> packageDirs,
        Map<String, ObjectNode> manifests,
        Map<String, String> written,
        Map<String, String> copied,
        Set<String> scriptFiles,
        Set<String> missingPrograms,
        String patchCommand,
        Contents contents,
        List<Problem> warnings) {

    public static InstallFiles of(Selection selection, ManifestRules rules, ReleaseLookup registry) {
        return selection
                .resolution()
                .derive(
                        "installation",
                        resolution -> write(resolution, rules, registry),
                        files -> 2 * files.contents().dependencies().size());
    }

    /** Shared with caches: copy before changing. */
    public ObjectNode rootManifest() {
        return requireNonNull(manifests.get(Workspace.MANIFEST));
    }

    private static InstallFiles write(ResolvedRequest resolution, ManifestRules rules, ReleaseLookup registry) {
        PrunedWorkspace cut = resolution.cut();
        requireNoCredentials(cut);
        RootManifest.complete(cut, resolution, rules);
        KeptScripts scripts = new KeptScripts(cut, resolution, rules);
        scripts.trim();
        String patchCommand = rules.carryPatches(resolution.patchPackage(), cut);
        DependencyGraph meant = resolution.graph();
        if (resolution.convertsToNpm()) {
            meant = PackageManagers.convert(cut, resolution.lockfile(), registry);
        } else {
            resolution.lockfile().write(cut);
        }

        SortedMap<String, String> packageDirs = new TreeMap<>();
        SortedMap<String, ObjectNode> manifests = new TreeMap<>();
        cut.manifests().forEach((dir, manifest) -> {
            String path = RepoPaths.child(cut.places().of(dir), Workspace.MANIFEST);
            packageDirs.put(cut.places().of(dir), dir);
            manifests.put(path, manifest);
            cut.write(path, JsonWriter.pretty(manifest));
        });
        if (resolution.options().flag(Option.EXCLUDE_LOCKFILE)) {
            cut.warn(Problem.of(
                            CoreCode.LOCKFILE_EXCLUDED,
                            "The artifact has no lockfile, so its install resolves every version afresh.")
                    .withHint("Leave excludeLockfile off to get the versions that the monorepo has."));
        } else if (!meant.edgesByNode().values().stream().allMatch(List::isEmpty)) {
            readBack(cut, meant);
        }
        cut.written().keySet().removeAll(cut.untouchedManifests());
        return new InstallFiles(
                packageDirs,
                manifests,
                cut.written(),
                cut.copied(),
                scripts.files(),
                scripts.missingPrograms(),
                patchCommand,
                ContentsDescriber.describe(resolution, cut, scripts.changes()),
                Stream.concat(resolution.warnings().stream(), cut.warnings().stream())
                        .toList());
    }

    /** Opens what was written as a workspace of its own, and compares every edge. */
    private static void readBack(PrunedWorkspace cut, DependencyGraph meant) {
        MemoryTree tree = new MemoryTree();
        cut.copied().forEach((path, source) -> {
            if (cut.workspace().hasFile(source)) {
                tree.put(path, "");
            }
        });
        cut.written().forEach(tree::put);
        try {
            Workspace artifact = Workspace.open(
                    new Documents(tree, cut.workspace().documents().limits()), "", Optional.empty());
            EdgeCheck.require(
                    meant, cut.places(), artifact, PackageManagers.of(artifact).readLockfile(artifact));
        } catch (IsletException e) {
            throw e.fault() == Fault.INPUT
                    ? EdgeCheck.mismatch(e.problem().message().replaceFirst("\\.$", ""))
                    : e;
        }
    }

    private static void requireNoCredentials(PrunedWorkspace cut) {
        for (LockedPackage node : cut.graph().nodes()) {
            for (LockedDependency edge : cut.graph().edges(node)) {
                if (CredentialFilter.inUrl(edge.spec())
                        || CredentialFilter.inUrl(edge.to().location())) {
                    throw new IsletException(
                                    CoreCode.CREDENTIAL_IN_DEPENDENCY,
                                    "The address of " + edge.name() + ", a dependency of " + node.name()
                                            + ", holds a password or token.")
                            .withHint(
                                    "Move it to the installer's git or npm configuration, lock again, and revoke the committed one.");
                }
            }
        }
    }
}
