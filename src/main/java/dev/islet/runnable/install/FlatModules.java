package dev.islet.runnable.install;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.OverlayTree;
import dev.islet.document.Documents;
import dev.islet.document.Json;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.task.InstallInputs;
import dev.islet.workspace.DependencyKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Turns a hoisted install into plain files. Each linked workspace package is copied once to the top of
 * {@code node_modules}, so that it stays one instance, and commands become small scripts. A package that Node runs from its
 * TypeScript stays a link, since Node strips no types below {@code node_modules}. In the in-place layout they all do.
 */
public final class FlatModules {
    private static final String MODULES = "node_modules";
    private static final Pattern SLOT = Pattern.compile("(?:^|/)node_modules/((?:@[^/]+/)?[^/@.][^/]*)$");
    private static final Pattern MANAGER_STATE = Pattern.compile(
            "(^|/)node_modules/\\.(package-lock\\.json|package-map\\.json|modules\\.yaml|pnpm.*|yarn-.*|bun.*|cache)$");
    private static final int DEEPEST_LINKS = 20;

    private final InstallInputs installation;
    private final SourceTree installed;
    private final boolean inPlace;
    private final Map<String, ArtifactFile> sources = new HashMap<>();
    private final SortedMap<String, ArtifactFile> result = new TreeMap<>();
    /** Package name to the folder that stands under it at the top. */
    private final Map<String, String> top = new TreeMap<>();
    /** Each package's new folder to its folder in the install. */
    private final Map<String, String> origins = new TreeMap<>();

    private final Map<String, String> linked = new HashMap<>();
    private final Map<String, String> commands = new TreeMap<>();

    private FlatModules(InstallInputs installation, List<ArtifactFile> made) {
        this.installation = installation;
        this.inPlace = !installation.packageDirs().get(0).isEmpty();
        Stream.concat(installation.files().stream(), made.stream()).forEach(file -> sources.put(file.path(), file));
        this.installed = new OverlayTree(new MemoryTree(), sources.values(), Set.of());
    }

    /** The artifact's files together with what the install made, sorted. */
    public static List<ArtifactFile> add(
            List<ArtifactFile> artifact,
            InstallInputs installation,
            List<ArtifactFile> made,
            Set<String> runFromSource) {
        FlatModules flat = new FlatModules(installation, made);
        Stream.concat(artifact.stream(), made.stream())
                .filter(file -> !installation.isManagers(file.path()) || installation.isYarns(file.path()))
                .forEach(file -> flat.result.put(file.path(), file));
        flat.flatten(made, flat.inPlace ? Set.copyOf(installation.packageDirs()) : runFromSource);
        return List.copyOf(flat.result.values());
    }

    private void flatten(List<ArtifactFile> made, Set<String> runFromSource) {
        copyFolder(MODULES, MODULES, 0, true);
        for (ArtifactFile file : made) {
            Matcher slot = SLOT.matcher(file.path());
            if (file.kind() == Entry.Kind.SYMLINK
                    && slot.find()
                    && installed.find(MODULES + "/" + slot.group(1)).isEmpty()) {
                installed.resolve(file.path()).ifPresent(entry -> top.putIfAbsent(slot.group(1), entry.path()));
            }
        }
        top.forEach((name, dir) -> {
            if (runFromSource.contains(dir)) {
                linkPackage(dir, MODULES + "/" + name);
            } else {
                copyPackage(dir, MODULES + "/" + name, 1);
            }
        });
        if (inPlace) {
            runFromSource.stream()
                    .filter(dir -> !dir.isEmpty() && !origins.containsKey(dir))
                    .sorted()
                    .forEach(this::keepInPlace);
            // The start command enters the target, and finds its commands at the root.
            String own = installation.packageDirs().get(0) + "/";
            Map.copyOf(commands).forEach((place, script) -> {
                if (place.startsWith(own + MODULES + "/.bin/")) {
                    commands.put(place.substring(own.length()), script);
                }
            });
        }
        commands.forEach(this::addCommand);
        origins.forEach(this::checkEdges);
    }

    /** @param noteLinks whether linked packages are only noted for the top, which they are directly in the top folder */
    private void copyFolder(String from, String to, int links, boolean noteLinks) {
        if (links > DEEPEST_LINKS) {
            throw cannotFlatten("the links at " + from + " form a cycle");
        }
        for (Entry entry : installed.list(from)) {
            String place = to + "/" + entry.name();
            Entry real = installed.resolve(entry.path()).orElse(null);
            boolean link = entry.kind() == Entry.Kind.SYMLINK;
            if (real == null || MANAGER_STATE.matcher(place).find() || isBesideTarget(entry, to)) {
                continue;
            }
            Matcher slot = SLOT.matcher(place);
            if (real.isFile() && link && to.endsWith("/.bin")) {
                commands.put(place, real.path());
            } else if (real.isFile()) {
                result.put(place, requireNonNull(sources.get(real.path())).at(place));
            } else if (!slot.find()) {
                copyFolder(
                        real.path(),
                        place,
                        link ? links + 1 : links,
                        noteLinks && entry.name().startsWith("@"));
            } else if (link && noteLinks) {
                top.put(slot.group(1), real.path());
            } else if (!link || !real.path().equals(top.get(slot.group(1)))) {
                copyPackage(real.path(), place, link ? links + 1 : links);
            }
        }
    }

    /** A package may depend on the target, whose folder also holds everything else. */
    private boolean isBesideTarget(Entry entry, String to) {
        return entry.path().equals(MODULES)
                || (installation.packageDirs().contains(entry.path())
                        && SLOT.matcher(to).find());
    }

    private void copyPackage(String from, String to, int links) {
        origins.put(to, from);
        copyFolder(from, to, links, false);
    }

    private void linkPackage(String dir, String slot) {
        result.put(
                slot,
                new ArtifactFile(
                        slot, Entry.Kind.SYMLINK, Content.of(RepoPaths.relative(RepoPaths.parent(slot), dir))));
        linked.put(slot, dir);
        keepInPlace(dir);
    }

    private void keepInPlace(String dir) {
        origins.put(dir, dir);
        copyFolder(dir + "/" + MODULES, dir + "/" + MODULES, 0, false);
    }

    private void addCommand(String place, String script) {
        Map<String, String> homes = new HashMap<>();
        origins.forEach((now, before) -> homes.putIfAbsent(before, now));
        RepoPaths.upwardsFrom(script).stream()
                .filter(homes::containsKey)
                .findFirst()
                .map(dir -> result.get(homes.get(dir) + "/" + RepoPaths.below(dir, script)))
                .ifPresent(file -> {
                    String way = ShellScript.quote(RepoPaths.relative(RepoPaths.parent(place), file.path()));
                    Content shim = Content.of("#!/bin/sh\nexec \"$(dirname \"$0\")\"/" + way + " \"$@\"\n");
                    result.put(place, new ArtifactFile(place, Entry.Kind.EXECUTABLE, shim));
                    result.put(file.path(), new ArtifactFile(file.path(), Entry.Kind.EXECUTABLE, file.content()));
                });
    }

    /** A workspace package has moved, and must still find what it found before. */
    private void checkEdges(String now, String before) {
        if (!installation.packageDirs().contains(before)) {
            return;
        }
        JsonNode manifest = new Documents(installed, Limits.DEFAULT)
                .manifest(RepoPaths.child(before, "package.json"))
                .orElseGet(Json::object);
        for (DependencyKind kind : DependencyKind.FIELDS) {
            for (String name : manifest.path(kind.field()).propertyNames()) {
                Optional<String> was =
                        lookUp(before, name, slot -> installed.resolve(slot).map(Entry::path));
                if (was.isPresent()
                        && !was.equals(lookUp(
                                now,
                                name,
                                slot -> Optional.ofNullable(origins.getOrDefault(slot, linked.get(slot)))))) {
                    throw cannotFlatten(before + " would get another " + name + " than " + was.get());
                }
            }
        }
    }

    private static Optional<String> lookUp(String dir, String name, Function<String, Optional<String>> at) {
        return RepoPaths.upwardsFrom(dir).stream()
                .flatMap(above -> at.apply(RepoPaths.child(above, MODULES + "/" + name)).stream())
                .findFirst();
    }

    private static IsletException cannotFlatten(String reason) {
        return new IsletException(CoreCode.CANNOT_RELOCATE, "node_modules can't be made flat: " + reason + ".")
                .withHint("Leave the install option out, and install where the artifact runs.");
    }
}
