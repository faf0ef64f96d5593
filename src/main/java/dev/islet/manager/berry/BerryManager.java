package dev.islet.manager.berry;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Text;
import dev.islet.lockfile.Lockfile;
import dev.islet.lockfile.LockfileErrors;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.manager.BuildpackSupport;
import dev.islet.manager.Machine;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManager;
import dev.islet.manager.RegistryAccess;
import dev.islet.manager.ToolPackage;
import dev.islet.manager.UnlockedGraph;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import dev.islet.workspace.ManifestForm;
import dev.islet.workspace.VersionRanges;
import dev.islet.workspace.Workspace;
import dev.islet.workspace.WorkspaceRules;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Yarn 2 and later. */
public final class BerryManager implements PackageManager {
    private static final int SNIFFED_BYTES = 4096;
    private static final Pattern FORMAT = Pattern.compile("__metadata:\\s+version: (\\d+)");
    private static final Pattern PATCH = Pattern.compile("(?:#|&)(?:optional!)?(?:~/)?([^&#<>]+\\.(?:patch|diff))");
    private static final ManagerFacts FACTS = new ManagerFacts(
            Family.YARN_BERRY,
            List.of(Family.YARN_BERRY.lockfile()),
            BerrySettings.FILE,
            WorkspaceRules.fromManifest(true, ManifestForm.PUBLISHED_ENTRY_POINTS),
            ToolPackage.of("@yarnpkg/cli-dist", "4.18.1", "3.8.7"),
            "--mode=skip-build",
            Set.of(ManagerFacts.Trait.PLUG_AND_PLAY));

    @Override
    public ManagerFacts facts() {
        return FACTS;
    }

    @Override
    public boolean claims(SourceTree tree, String root, @Nullable String pinnedVersion) {
        Entry lockfile = tree.resolve(RepoPaths.child(root, Family.YARN_BERRY.lockfile()))
                .filter(Entry::isFile)
                .orElse(null);
        if (lockfile == null) {
            return VersionRanges.major(pinnedVersion) > 1 || tree.isFile(RepoPaths.child(root, BerrySettings.FILE));
        }
        try (InputStream in = tree.open(lockfile)) {
            return Text.decodeLoosely(in.readNBytes(SNIFFED_BYTES)).contains("__metadata:");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Lockfile readLockfile(Workspace workspace) {
        return new BerryLockfile(workspace);
    }

    @Override
    public void writeUnlocked(PrunedWorkspace cut) {
        UnlockedGraph.declareMembers(cut);
        Json.stringMap(cut.rootManifest().path("resolutions")).values().stream()
                .flatMap(range -> PATCH.matcher(range).results())
                .map(patch -> RepoPaths.normalize(patch.group(1)))
                .forEach(path -> cut.shipAt(path, path, "A resolution"));
        BerrySettings.write(cut);
    }

    @Override
    public Map<String, String> registrySettings(Workspace workspace) {
        return BerrySettings.registries(workspace);
    }

    @Override
    public String versionFor(Workspace workspace) {
        Matcher format = FORMAT.matcher(new LockfileErrors(workspace, Family.YARN_BERRY.lockfile()).text());
        return switch (format.find() ? format.group(1) : "") {
            case "6" -> "3";
            case "8" -> "4.12.0";
            case "9" -> "4.14.1";
            default -> "";
        };
    }

    @Override
    public boolean hoists(Workspace workspace) {
        return Json.text(BerrySettings.read(workspace).path("nodeLinker")).equals("node-modules");
    }

    @Override
    public String installCommand(boolean frozen, boolean flat) {
        return (flat ? "YARN_NODE_LINKER=node-modules " : "") + "yarn install --inline-builds "
                + (frozen ? "--immutable" : "--no-immutable");
    }

    @Override
    public String installFor(Machine machine, String command) {
        return "yarn config set supportedArchitectures --json '" + machine.supportedArchitectures() + "' && " + command;
    }

    @Override
    public Map<String, String> environment(String cache, String home, boolean installing) {
        // Plug'n'Play reads packages from the cache while scripts run.
        return Map.of("YARN_GLOBAL_FOLDER", cache + "/berry", "YARN_ENABLE_TELEMETRY", "0");
    }

    @Override
    public RegistryAccess.Setup setupFor(RegistryAccess access) {
        ObjectNode yarnrc = Json.object();
        access.registries().forEach((scope, url) -> {
            ObjectNode holder = scope.isEmpty()
                    ? yarnrc
                    : yarnrc.withObjectProperty("npmScopes").putObject(scope.substring(1));
            holder.put("npmRegistryServer", url);
        });
        access.proxy().ifPresent(proxy -> yarnrc.put("httpsProxy", proxy));
        Stream<String> plain = access.addresses().stream()
                .filter(address -> address.startsWith("http:"))
                .map(address -> address.replaceFirst("http://([^/:]*).*", "$1"));
        String hosts = Stream.concat(Stream.of("127.0.0.1"), plain).distinct().collect(Collectors.joining(","));
        return new RegistryAccess.Setup(
                Map.of(BerrySettings.FILE, JsonWriter.pretty(yarnrc)), Map.of("YARN_UNSAFE_HTTP_WHITELIST", hosts));
    }

    @Override
    public BuildpackSupport buildpack(Workspace workspace) {
        String linker = Json.text(BerrySettings.read(workspace).path("nodeLinker"));
        boolean hasModules = linker.equals("node-modules") || linker.equals("pnpm");
        return new BuildpackSupport(false, false, hasModules, true, List.of("gcp-build"));
    }
}
