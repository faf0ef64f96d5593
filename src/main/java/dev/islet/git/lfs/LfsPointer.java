package dev.islet.git.lfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.ObjectWalk;
import org.eclipse.jgit.revwalk.RevObject;

/** The small file that git holds in place of one in Git LFS. */
public record LfsPointer(String oid, long size) {
    private static final int SHORTEST = 120;
    private static final int LONGEST = 1024;
    private static final Pattern FORMAT = Pattern.compile(
            "version https://git-lfs\\.github\\.com/spec/v1\r?\noid sha256:([0-9a-f]{64})\r?\nsize (\\d{1,18})\\s*");

    public static boolean couldBe(long blobSize) {
        return blobSize >= SHORTEST && blobSize <= LONGEST;
    }

    /** The pointers in a commit, in the order of their paths. */
    public static List<LfsPointer> allIn(ObjectReader reader, ObjectId commit) throws IOException {
        List<LfsPointer> pointers = new ArrayList<>();
        try (ObjectWalk walk = new ObjectWalk(reader)) {
            walk.markStart(walk.parseTree(commit));
            walk.next();
            for (RevObject object = walk.nextObject(); object != null; object = walk.nextObject()) {
                if (object.getType() == Constants.OBJ_BLOB
                        && couldBe(reader.getObjectSize(object, Constants.OBJ_BLOB))) {
                    parse(reader.open(object).getCachedBytes()).ifPresent(pointers::add);
                }
            }
        }
        return pointers;
    }

    public static Optional<LfsPointer> parse(byte[] blob) {
        if (!couldBe(blob.length) || blob[0] != 'v') {
            return Optional.empty();
        }
        Matcher pointer = FORMAT.matcher(new String(blob, UTF_8));
        return pointer.matches()
                ? Optional.of(new LfsPointer(pointer.group(1), Long.parseLong(pointer.group(2))))
                : Optional.empty();
    }
}
