package dev.islet.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes an artifact's files to disk. */
public final class Folders {
    private final Path root;
    private final Set<String> realFolders = new HashSet<>(Set.of(""));

    private Folders(Path root) {
        this.root = root;
    }

    /**
     * Creates the folder if need be. A file or link already at one of the paths is replaced and all else is left, and
     * nothing is written through a symbolic link below the folder.
     */
    public static void write(List<ArtifactFile> files, Path folder) throws IOException {
        List<ArtifactFile> sorted = FileListing.sorted(files);
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Folders target = new Folders(folder);
        for (ArtifactFile file : sorted) {
            try {
                target.put(file);
            } catch (InvalidPathException e) {
                throw new IsletException(
                                CoreCode.INVALID_ENCODING,
                                "This system can't make a file named " + file.path() + ".",
                                e)
                        .withHint("Run Islet in a UTF-8 locale, for example with LC_ALL=C.UTF-8, or rename the file.");
            }
        }
    }

    private void put(ArtifactFile file) throws IOException {
        if (file.kind() == Entry.Kind.DIRECTORY) {
            makeFolder(file.path());
            return;
        }
        makeFolder(RepoPaths.parent(file.path()));
        Path path = root.resolve(file.path());
        try {
            create(file, path);
        } catch (FileAlreadyExistsException e) {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                throw inTheWay(path, "a folder, where a file must go");
            }
            Files.delete(path);
            create(file, path);
        }
    }

    private static void create(ArtifactFile file, Path path) throws IOException {
        if (file.kind() == Entry.Kind.SYMLINK) {
            Files.createSymbolicLink(
                    path, path.getFileSystem().getPath(new String(file.content().bytes(), UTF_8)));
            return;
        }
        try (OutputStream out = Files.newOutputStream(path, StandardOpenOption.CREATE_NEW);
                InputStream in = file.content().open()) {
            in.transferTo(out);
        }
        if (file.kind() == Entry.Kind.EXECUTABLE && !path.toFile().setExecutable(true, false)) {
            throw new IOException("Can't make " + path + " executable");
        }
    }

    private void makeFolder(String folder) throws IOException {
        if (realFolders.contains(folder)) {
            return;
        }
        makeFolder(RepoPaths.parent(folder));
        Path path = root.resolve(folder);
        try {
            Files.createDirectory(path);
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                throw inTheWay(path, "a file or symbolic link, where a folder must go");
            }
        }
        realFolders.add(folder);
    }

    private IsletException inTheWay(Path path, String what) {
        return new IsletException(ArchiveCode.PATH_CONFLICT, root.relativize(path) + " is already " + what + ".")
                .withHint("Remove it, or write to an empty folder.");
    }
}
