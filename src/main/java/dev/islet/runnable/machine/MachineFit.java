package dev.islet.runnable.machine;

import dev.islet.action.BuildCode;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.isolate.ShippedPackages;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.VersionRanges;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * An installed artifact without what is meant for other machines. A framework copies packages into its output from the build's
 * own install, so there they are exchanged for those that were installed for this machine.
 */
public final class MachineFit {
    private static final Pattern PLATFORM_WORD = Pattern.compile(
            "(?<![a-z])(x64|x86|amd64|ia32|arm|aarch64|musl|linux|debian|rhel|darwin|win32|windows|android|freebsd)");

    private final Machine machine;
    private final ShippedPackages packages;
    private final Map<String, ArtifactFile> files = new TreeMap<>();
    /** The folders of each name that the install itself made. */
    private final Map<String, List<String>> installed = new HashMap<>();

    private final Set<String> optionalNames = new HashSet<>();
    private final Map<String, NativeHeader> headers = new TreeMap<>();
    /** Why a release can't work on the machine, although none of its files shows it. */
    private final Map<NameAndSpec, String> lacking = new HashMap<>();

    public MachineFit(List<ArtifactFile> all, Machine machine) {
        this.machine = machine;
        this.packages = new ShippedPackages(all);
        all.forEach(this::put);
        optionalNames.addAll(optionalOf("").keySet());
        for (String folder : packages.folders()) {
            optionalNames.addAll(optionalOf(folder).keySet());
            if (isInstalled(folder)) {
                installed
                        .computeIfAbsent(packages.releaseOf(folder).name(), name -> new ArrayList<>())
                        .add(folder);
            }
        }
        dropForeignPackages();
        packages.folders().stream().filter(folder -> !isInstalled(folder)).forEach(this::exchangeNativeFiles);
        dropAlternatives();
        packages.folders().stream().filter(MachineFit::isInstalled).forEach(this::noteLack);
    }

    public List<ArtifactFile> files() {
        return ShippedPackages.withoutDanglingLinks(files.values());
    }

    /** @param shipped those of {@link #files} that the artifact ends up with */
    public void requireFit(List<ArtifactFile> shipped) {
        ShippedPackages present = new ShippedPackages(shipped);
        for (ArtifactFile file : shipped) {
            NativeHeader header = headers.get(file.path());
            if (header != null && !header.fits(machine)) {
                String owner = ShippedPackages.folderOf(file.path())
                        .map(present::releaseOf)
                        .orElseGet(() -> ownerOf(file.path()))
                        .name();
                throw mismatch(owner + " has " + file.path() + ", which is built for " + header.describe()
                        + ", not for " + machine + ".");
            }
        }
        for (String folder : present.folders()) {
            String reason = lacking.get(present.releaseOf(folder));
            if (reason != null) {
                throw mismatch(present.releaseOf(folder) + " " + reason + " for " + machine + ".");
            }
        }
    }

    private NameAndSpec ownerOf(String path) {
        return RepoPaths.upwardsFrom(path).stream()
                .map(packages::releaseOf)
                .filter(release -> !release.name().isEmpty())
                .findFirst()
                .orElse(new NameAndSpec("The application", ""));
    }

    private static IsletException mismatch(String message) {
        return new IsletException(BuildCode.NATIVE_MISMATCH, message)
                .withHint(
                        "Take a version that comes with a build for that machine, choose another cpu or libc, or run Islet on such a machine."
                                + " If the package has such a build, the lockfile may lack it: lock again without node_modules.");
    }

    private void put(ArtifactFile file) {
        files.put(file.path(), file);
        NativeHeader.of(file).ifPresent(header -> headers.put(file.path(), header));
    }

    private void remove(String path) {
        files.remove(path);
        headers.remove(path);
    }

    private static boolean isInstalled(String folder) {
        return folder.startsWith("node_modules/");
    }

    private Map<String, String> optionalOf(String folder) {
        return Json.stringMap(packages.manifestOf(folder).path(DependencyKind.OPTIONAL.field()));
    }

    /** The installed packages that hold a package's native code for this machine. */
    private Stream<String> platformPackagesOf(String folder) {
        return optionalOf(folder).entrySet().stream()
                .flatMap(wanted -> installed.getOrDefault(wanted.getKey(), List.of()).stream()
                        .filter(found -> packages.manifestOf(found).has("cpu") && !isForeign(found))
                        .filter(found ->
                                VersionRanges.admits(packages.releaseOf(found).spec(), wanted.getValue()))
                        .limit(1));
    }

    /** Older packages name no libc, and Yarn 1 installs those of every machine. */
    private boolean isForeign(String folder) {
        JsonNode manifest = packages.manifestOf(folder);
        boolean namesOtherLibc = manifest.has("cpu")
                && packages.releaseOf(folder)
                        .name()
                        .matches(machine.libc() == Machine.Libc.MUSL ? ".*-(gnu|glibc)" : ".*-musl")
                && packages.filesOf(folder).stream()
                        .flatMap(file -> NativeHeader.of(file).stream())
                        .noneMatch(header -> header.fits(machine));
        return optionalNames.contains(packages.releaseOf(folder).name())
                && (!machine.admits(manifest) || namesOtherLibc);
    }

    private void dropForeignPackages() {
        List<String> foreign =
                packages.folders().stream().filter(this::isForeign).toList();
        foreign.forEach(folder -> packages.filesOf(folder).forEach(file -> remove(file.path())));
        Set<String> lost = foreign.stream()
                .filter(folder -> !isInstalled(folder))
                .map(folder -> packages.releaseOf(folder).name())
                .collect(Collectors.toSet());
        for (String folder : packages.folders()) {
            if (!isInstalled(folder)
                    && !foreign.contains(folder)
                    && !Collections.disjoint(optionalOf(folder).keySet(), lost)) {
                String modules = folder.substring(0, folder.lastIndexOf("node_modules/")) + "node_modules/";
                platformPackagesOf(folder)
                        .filter(found -> !packages.has(
                                modules + packages.releaseOf(found).name()))
                        .forEach(found ->
                                copy(found, modules + packages.releaseOf(found).name(), file -> true));
            }
        }
    }

    private void exchangeNativeFiles(String folder) {
        if (headersOf(folder).anyMatch(header -> !header.fits(machine))) {
            installed.getOrDefault(packages.releaseOf(folder).name(), List.of()).stream()
                    .filter(twin -> packages.releaseOf(twin).equals(packages.releaseOf(folder)))
                    .findFirst()
                    .ifPresent(twin -> copy(twin, folder, file -> fits(file.path())));
        }
    }

    private void copy(String from, String to, Predicate<ArtifactFile> wanted) {
        packages.filesOf(from).stream()
                .filter(wanted)
                .forEach(file -> put(file.at(to + file.path().substring(from.length()))));
    }

    private boolean fits(String path) {
        NativeHeader header = headers.get(path);
        return header != null && header.fits(machine);
    }

    private Stream<NativeHeader> headersOf(String folder) {
        return packages.filesOf(folder).stream().flatMap(file -> Stream.ofNullable(headers.get(file.path())));
    }

    /** A package may bring a build for each machine, and an install script may add one for the machine that it ran on. */
    private void dropAlternatives() {
        Set<String> served = headers.keySet().stream()
                .filter(this::fits)
                .map(MachineFit::familyOf)
                .collect(Collectors.toSet());
        for (String path : List.copyOf(headers.keySet())) {
            String family = familyOf(path);

            if (!fits(path)
                    && ((served.contains(family) && (isOneOfSeveral(path) || compiles(family)))
                            || (packages.folders().contains(family)
                                    && platformPackagesOf(family).findAny().isPresent()))) {
                remove(path);
            }
        }
    }

    /** Whether its path in its package speaks of a platform. */
    static boolean isOneOfSeveral(String path) {
        return PLATFORM_WORD.matcher(RepoPaths.below(familyOf(path), path)).find();
    }

    /** A file's package, or else the folder above the first name that speaks of a platform. */
    static String familyOf(String path) {
        Matcher word = PLATFORM_WORD.matcher(path);
        return ShippedPackages.folderOf(path)
                .orElseGet(() -> RepoPaths.parent(word.find() ? path.substring(0, word.start()) : path));
    }

    private boolean compiles(String folder) {
        return packages.has(folder + "/binding.gyp")
                || packages.manifestOf(folder).has("gypfile");
    }

    private void noteLack(String folder) {
        NameAndSpec release = packages.releaseOf(folder);
        if (optionalNames.contains(release.name())
                || platformPackagesOf(folder).findAny().isPresent()
                || headersOf(folder).findAny().isPresent()) {
            return;
        }
        if (optionalOf(folder).keySet().stream().anyMatch(name -> name.matches(".*linux(musl)?-(x64|arm64).*"))) {
            lacking.put(release, "has its native code in optional packages, and none was installed");
        } else if (!machine.isHere()
                && packages.has(folder + "/binding.gyp")
                && packages.manifestOf(folder).path("scripts").has("install")) {
            lacking.put(release, "compiles or downloads its native code when it is installed, and that gave none");
        }
    }
}
