package dev.islet.report;

import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.ArrayDeque;
import java.util.Deque;

/** How many files there are, and their bytes before compression. */
public record FileTotals(int files, long size) {
    static final FileTotals NONE = new FileTotals(0, 0);

    /** Submodules are left out, since looking into one would fetch it. */
    public static FileTotals of(SourceTree tree, String folder) {
        FileTotals total = NONE;
        Deque<Entry> open = new ArrayDeque<>(tree.list(folder));
        while (!open.isEmpty()) {
            Entry entry = open.removeLast();
            if (entry.kind() == Entry.Kind.DIRECTORY) {
                open.addAll(tree.list(entry.path()));
            } else if (!entry.isFolder()) {
                total = total.plus(new FileTotals(1, tree.size(entry)));
            }
        }
        return total;
    }

    FileTotals plus(FileTotals other) {
        return new FileTotals(files + other.files, size + other.size);
    }
}
