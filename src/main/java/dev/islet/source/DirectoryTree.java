package dev.islet.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder on disk, such as a working tree. It shows no {@code .git}, and never reads through a symbolic link. */
public final class DirectoryTree implements SourceTree {
    private final Path root;
    private final Class<? extends BasicFileAttributes> attributeType;
    private final Map<String, Optional<Entry>> found = new ConcurrentHashMap<>();

    public DirectoryTree(Path root) {
        this.root = root.toAbsolutePath();
        boolean posix = root.getFileSystem().supportedFileAttributeViews().contains("posix");
        this.attributeType = posix ? PosixFileAttributes.class : BasicFileAttributes.class;
    }

    @Override
    public List<Entry> list(String folder) {
        if (find(folder).filter(Entry::isFolder).isEmpty()) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(root.resolve(folder))) {
            return children.map(child -> child.getFileName().toString())
                    .sorted()
                    .flatMap(name -> find(RepoPaths.child(folder, name)).stream())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Optional<Entry> find(String path) {
        if (path.isEmpty()) {
            return Optional.of(new Entry("", Entry.Kind.DIRECTORY, null));
        }
        if (found.containsKey(path)) {
            return found.getOrDefault(path, Optional.empty());
        }
        String name = RepoPaths.name(path);
        boolean reachable = !path.startsWith("/")
                && !name.equals(".git")
                && !name.equals("..")
                && find(RepoPaths.parent(path)).filter(Entry::isFolder).isPresent();
        Optional<Entry> entry = reachable ? kindOf(path).map(kind -> new Entry(path, kind, null)) : Optional.empty();
        found.put(path, entry);
        return entry;
    }

    private Optional<Entry.Kind> kindOf(String path) {
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(root.resolve(path), attributeType, LinkOption.NOFOLLOW_LINKS);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (InvalidPathException e) {
            throw new IsletException(
                            CoreCode.INVALID_ENCODING,
                            "The name " + path + " can't be spelled in this system's locale.",
                            e)
                    .withHint("Run Islet in a UTF-8 locale, for example with LC_ALL=C.UTF-8.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (attributes.isSymbolicLink()) {
            return Optional.of(Entry.Kind.SYMLINK);
        }
        if (attributes.isDirectory()) {
            return Optional.of(Entry.Kind.DIRECTORY);
        }
        boolean executable = attributes instanceof PosixFileAttributes posix
                && posix.permissions().contains(PosixFilePermission.OWNER_EXECUTE);
        return attributes.isRegularFile()
                ? Optional.of(executable ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE)
                : Optional.empty();
    }

    @Override
    public InputStream open(Entry entry) throws IOException {
        Path file = root.resolve(entry.path());
        return entry.kind() == Entry.Kind.SYMLINK
                ? new ByteArrayInputStream(Files.readSymbolicLink(file)
                        .toString()
                        .replace(File.separatorChar, '/')
                        .getBytes(UTF_8))
                : Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public long size(Entry entry) {
        try {
            return entry.kind() == Entry.Kind.SYMLINK ? read(entry).length : Files.size(root.resolve(entry.path()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Instant modified(Entry entry) {
        try {
            return Files.getLastModifiedTime(root.resolve(entry.path()), LinkOption.NOFOLLOW_LINKS)
                    .toInstant();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
