package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.app.start.ProcessCommand;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Text;
import dev.islet.manager.Machine;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The files of an image after its last layer.
 *
 * @param owners for each folder that isn't root's alone, its owner's id, or {@link #EVERYONE}
 */
record RootFs(NavigableMap<String, ArtifactFile> files, Map<String, Integer> owners) {
    static final int EVERYONE = -1;

    private static final int MOST_LINKS = 40;

    /** @param home empty if the image doesn't know the user */
    record User(int id, int group, String home) {}

    static RootFs of(Stream<ArtifactFile> files, Map<String, Integer> owners) {
        NavigableMap<String, ArtifactFile> byPath = new TreeMap<>();
        files.forEach(file -> byPath.put(file.path(), file));
        return new RootFs(byPath, owners);
    }

    /** After one more layer. */
    RootFs with(List<ArtifactFile> added, List<String> removed) {
        Set<String> gone = new HashSet<>(removed);
        return of(
                Stream.concat(
                        files.values().stream()
                                .filter(file -> RepoPaths.upwardsFrom(file.path()).stream()
                                        .noneMatch(gone::contains)),
                        added.stream()),
                owners);
    }

    /** The file that a path leads to. Absolute links start from the image's root. */
    Optional<ArtifactFile> file(String path) {
        String at = RepoPaths.normalize(path);
        for (int links = 0; links < MOST_LINKS; links++) {
            ArtifactFile link = RepoPaths.upwardsFrom(at).stream()
                    .map(files::get)
                    .filter(file -> file != null && file.kind() == Entry.Kind.SYMLINK)
                    .findFirst()
                    .orElse(null);
            if (link == null) {
                return Optional.ofNullable(files.get(at)).filter(file -> file.kind() != Entry.Kind.DIRECTORY);
            }
            String target = new String(link.content().bytes(), UTF_8);
            at = RepoPaths.resolve(
                    target.startsWith("/") ? "" : RepoPaths.parent(link.path()),
                    target + "/" + RepoPaths.below(link.path(), at));
        }
        return Optional.empty();
    }

    String text(String path) {
        return file(path)
                .map(file -> Text.decodeLoosely(file.content().bytes()))
                .orElse("");
    }

    private Stream<String> pathsNamed(Predicate<String> name) {
        return files.keySet().stream().filter(path -> name.test(RepoPaths.name(path)));
    }

    /** In whichever folder, since the loader's search path can be anything. */
    Optional<Content> library(String name) {
        return pathsNamed(name::equals)
                .flatMap(path -> file(path).stream())
                .map(ArtifactFile::content)
                .findFirst();
    }

    /** Alpine's layer for glibc programs has glibc's name as a link. */
    Machine.Libc libc() {
        boolean musl = pathsNamed(name -> name.startsWith("ld-musl-")).findAny().isPresent()
                && pathsNamed("libc.so.6"::equals).map(files::get).allMatch(file -> file.kind() == Entry.Kind.SYMLINK);
        return musl ? Machine.Libc.MUSL : Machine.Libc.GLIBC;
    }

    /** The absolute folder of a program: the first on the path that has it, else any called bin. Bun's image has a {@code node} that is Bun. */
    Optional<String> folderOf(String program, List<String> searched) {
        Stream<String> elsewhere = pathsNamed(program::equals)
                .map(path -> "/" + RepoPaths.parent(path))
                .filter(folder -> folder.matches(".*/s?bin"));
        return Stream.concat(searched.stream(), elsewhere)
                .filter(folder -> file(folder + "/" + program)
                        .filter(file ->
                                file.kind() == Entry.Kind.EXECUTABLE && !(program.equals("node") && isBun(file)))
                        .isPresent())
                .findFirst();
    }

    private boolean isBun(ArtifactFile program) {
        return pathsNamed("bun"::equals)
                .flatMap(path -> file(path).stream())
                .anyMatch(bun -> bun.equals(program)
                        || (bun.content().size() > 0
                                && bun.content().id().equals(program.content().id())));
    }

    boolean hasShell() {
        return file(ProcessCommand.SHELL).isPresent();
    }

    /** A value of /etc/os-release; empty if there is none. */
    String release(String key) {
        return (text("etc/os-release") + "\n" + text("usr/lib/os-release"))
                .lines()
                .filter(line -> line.startsWith(key + "="))
                .map(line -> line.substring(key.length() + 1).replace("\"", ""))
                .findFirst()
                .orElse("");
    }

    /** @param written a name or number, with or without a group after a colon; empty if the image has no such name */
    Optional<User> user(String written) {
        String[] parts = written.split(":", 2);
        Optional<String[]> account =
                rowOf("etc/passwd", parts[0]).filter(row -> row.length > 5 && row[3].matches("\\d{1,9}"));
        Optional<Integer> id = idOf("etc/passwd", parts[0]);
        Optional<Integer> group = parts.length > 1
                ? idOf("etc/group", parts[1])
                : account.map(row -> Integer.valueOf(row[3])).or(() -> id);
        return id.flatMap(user ->
                group.map(own -> new User(user, own, account.map(row -> row[5]).orElse(""))));
    }

    private Optional<Integer> idOf(String table, String name) {
        return name.matches("\\d+")
                ? Optional.of(Integer.valueOf(name))
                : rowOf(table, name).map(row -> Integer.valueOf(row[2]));
    }

    private Optional<String[]> rowOf(String table, String nameOrId) {
        return text(table)
                .lines()
                .map(line -> line.split(":", -1))
                .filter(row -> row.length > 2
                        && row[2].matches("\\d{1,9}")
                        && (row[0].equals(nameOrId) || row[2].equals(nameOrId)))
                .findFirst();
    }

    Set<String> writableBy(int user) {
        return user == 0
                ? Set.of("")
                : owners.entrySet().stream()
                        .filter(folder -> folder.getValue() == user || folder.getValue() == EVERYONE)
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet());
    }
}
