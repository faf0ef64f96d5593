package dev.islet.git.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.source.Entry;
import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.jspecify.annotations.Nullable;

/**
 * A parsed git tree, good wherever and whenever its id recurs in one repository.
 *
 * @param unsafeName a name that git itself would refuse to check out
 */
public record ParsedTree(
        SortedMap<String, Item> items, @Nullable String unsafeName) {
    /** What a name that is not UTF-8 has in it once decoded. */
    static final char UNDECODABLE = '\uFFFD';

    public static final class Item {
        final Entry.Kind kind;
        final String id;
        /** The size of the file's content, once somebody has asked. */
        volatile long size = -1;

        private Item(Entry.Kind kind, String id) {
            this.kind = kind;
            this.id = id;
        }

        ObjectId objectId() {
            return ObjectId.fromString(id);
        }
    }

    static ParsedTree read(ObjectReader reader, ObjectId tree) throws IOException {
        SortedMap<String, Item> items = new TreeMap<>();
        String unsafeName = null;
        for (CanonicalTreeParser at = new CanonicalTreeParser(null, reader, tree); !at.eof(); at.next()) {
            String name = new String(at.getEntryPathBuffer(), 0, at.getEntryPathLength(), UTF_8);
            Entry.Kind kind = kindOf(at.getEntryRawMode());
            ObjectId id = at.getEntryObjectId();
            // Caches are keyed by id, so a repository must not get at another's content by merely naming its id.
            if (kind != Entry.Kind.SUBMODULE && !reader.has(id)) {
                throw new MissingObjectException(
                        id, kind == Entry.Kind.DIRECTORY ? Constants.OBJ_TREE : Constants.OBJ_BLOB);
            }
            boolean repeated = items.put(name, new Item(kind, id.name())) != null && name.indexOf(UNDECODABLE) < 0;
            if (repeated || isUnsafe(name)) {
                unsafeName = name;
            }
        }
        return new ParsedTree(items, unsafeName);
    }

    private static boolean isUnsafe(String name) {
        return name.isEmpty()
                || name.equals(".")
                || name.equals("..")
                || name.equalsIgnoreCase(".git")
                || name.contains("/");
    }

    static Entry.Kind kindOf(int mode) {
        return switch (mode & FileMode.TYPE_MASK) {
            case FileMode.TYPE_TREE -> Entry.Kind.DIRECTORY;
            case FileMode.TYPE_SYMLINK -> Entry.Kind.SYMLINK;
            case FileMode.TYPE_GITLINK -> Entry.Kind.SUBMODULE;
            default -> (mode & 0100) == 0 ? Entry.Kind.FILE : Entry.Kind.EXECUTABLE;
        };
    }
}
