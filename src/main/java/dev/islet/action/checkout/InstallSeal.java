package dev.islet.action.checkout;

import dev.islet.action.BuildCode;
import dev.islet.action.Command;
import dev.islet.action.InputTree;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * The large folders of an install that no command has written to. A command that was seen to leave them alone gets them read-only from
 * then on, so that they need no watching.
 *
 * @param folders each one's identity on the disk, since a script may move the folder above a mount
 * @param commands the ids of those commands
 */
record InstallSeal(Map<String, String> folders, Set<String> commands) {
    private static final Pattern PACKAGE_OR_STORE = Pattern.compile("((?!node_modules/).)*node_modules/[^/]+");
    /** A mount costs about as much as watching this many files. */
    private static final int FEWEST_FILES = 200;

    private static final int MOST_FOLDERS = 64;

    static InstallSeal of(Path checkout, FolderSnapshot installed) throws IOException {
        List<Map.Entry<String, Integer>> largest = installed.byPath().keySet().stream()
                .filter(path -> RepoPaths.parent(path).endsWith("node_modules")
                        && PACKAGE_OR_STORE.matcher(path).matches())
                .map(path -> Map.entry(path, installed.below(path).size()))
                .filter(folder -> folder.getValue() >= FEWEST_FILES)
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(MOST_FOLDERS)
                .toList();
        Map<String, String> folders = new HashMap<>();
        for (Map.Entry<String, Integer> folder : largest) {
            folders.put(folder.getKey(), identityOf(checkout.resolve(folder.getKey())));
        }
        return new InstallSeal(folders, Set.of());
    }

    private static String identityOf(Path folder) throws IOException {
        try {
            return String.valueOf(Files.readAttributes(folder, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .fileKey());
        } catch (FileSystemException gone) {
            return "";
        }
    }

    private static String idOf(Command command) {
        return Sha256.of(command.dir() + "\0" + command.script() + "\0" + new TreeMap<>(command.homeFiles()));
    }

    /** After a run of this command that was watched. */
    InstallSeal after(Command command, boolean succeeded, FolderSnapshot installed, FolderSnapshot present) {
        Map<String, String> intact = new HashMap<>(folders);
        intact.keySet().removeIf(folder -> !installed.below(folder).equals(present.below(folder)));
        return new InstallSeal(
                intact,
                Stream.concat(commands.stream(), Stream.of(idOf(command)).filter(any -> succeeded))
                        .collect(Collectors.toSet()));
    }

    InstallSeal without(Command command) {
        return new InstallSeal(
                folders,
                commands.stream().filter(id -> !id.equals(idOf(command))).collect(Collectors.toSet()));
    }

    boolean holdsFor(Command command, InputTree inputs, Path checkout) throws IOException {
        for (Map.Entry<String, String> folder : folders.entrySet()) {
            if (!identityOf(checkout.resolve(folder.getKey())).equals(folder.getValue())) {
                return false;
            }
        }
        return !folders.isEmpty()
                && commands.contains(idOf(command))
                && Stream.concat(inputs.files().stream().map(ArtifactFile::path), inputs.removed().stream())
                        .filter(path -> path.contains("node_modules"))
                        .noneMatch(path -> folders.keySet().stream()
                                .anyMatch(folder ->
                                        RepoPaths.contains(folder, path) || RepoPaths.contains(path, folder)));
    }

    void save(Path file) throws IOException {
        Files.writeString(
                file,
                JsonWriter.compact(
                        Json.object().set("folders", Json.object(folders)).set("commands", Json.array(commands))));
    }

    /** Empty if the file is missing or cut short. */
    static Optional<InstallSeal> load(Path file) throws IOException {
        try {
            JsonNode json =
                    Json.parse(Files.readString(file), Syntax.of("An install's seal", BuildCode.BUILD_DISK_ERROR));
            return Optional.of(new InstallSeal(
                    Json.stringMap(json.path("folders")), Set.copyOf(Json.strings(json.path("commands")))));
        } catch (IsletException | NoSuchFileException unusable) {
            return Optional.empty();
        }
    }
}
