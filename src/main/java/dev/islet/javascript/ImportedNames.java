package dev.islet.javascript;

import dev.islet.document.Documents;
import dev.islet.document.Text;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the module specifiers in source files without parsing them. One in a comment counts too, which only ships more. */
public final class ImportedNames {
    private static final Set<String> EXTENSIONS =
            Set.of("ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "vue", "svelte", "astro");
    private static final List<String> KEYWORDS = List.of("from", "import", "require", "resolve", "URL", "path=");
    private static final int LARGEST_SOURCE = 1 << 20;
    private static final int LONGEST_SPECIFIER = 300;

    private record Key(String id, String extension) {}

    private ImportedNames() {}

    /** The specifiers in a file or below a folder. Relative ones are from the entry's parent, and only those that leave the entry. */
    public static Set<String> of(Documents documents, Entry entry) {
        boolean folder = entry.kind() == Entry.Kind.DIRECTORY;
        String extension = folder ? "/" : entry.name().substring(entry.name().lastIndexOf('.') + 1);
        if (folder ? isSkipped(entry.name()) : !entry.isFile() || !EXTENSIONS.contains(extension)) {
            return Set.of();
        }
        return documents
                .cache()
                .get(
                        entry.id() == null ? null : new Key(entry.id(), extension),
                        () -> folder ? inFolder(documents, entry) : inFile(documents.tree(), entry),
                        found -> 100 + 80 * found.size());
    }

    private static boolean isSkipped(String folder) {
        return folder.equals("node_modules") || folder.startsWith(".");
    }

    private static Set<String> inFolder(Documents documents, Entry folder) {
        Set<String> found = new HashSet<>();
        for (Entry child : documents.tree().list(folder.path())) {
            for (String specifier : of(documents, child)) {
                if (specifier.startsWith("./../")) {
                    found.add("./" + specifier.substring("./../".length()));
                } else if (!specifier.startsWith("./")) {
                    found.add(specifier);
                }
            }
        }
        return Set.copyOf(found);
    }

    private static Set<String> inFile(SourceTree tree, Entry file) {
        String text = sourceOf(tree, file);
        Set<String> found = new HashSet<>();
        for (char quote : new char[] {'\'', '"'}) {
            for (int open = text.indexOf(quote); open >= 0; open = text.indexOf(quote, open + 1)) {
                int close = followsKeyword(text, open) ? text.indexOf(quote, open + 1) : -1;
                if (close > open + 1 && close - open < LONGEST_SPECIFIER) {
                    String specifier = text.substring(open + 1, close);
                    found.add(specifier.startsWith(".") ? "./" + RepoPaths.normalize(specifier) : specifier);
                }
            }
        }
        return Set.copyOf(found);
    }

    /** Empty for a file so large that it must be generated. A stray byte is no fault: Node and compilers pass over it. */
    public static String sourceOf(SourceTree tree, Entry file) {
        try (InputStream in = tree.open(file)) {
            byte[] bytes = in.readNBytes(LARGEST_SOURCE + 1);
            return bytes.length > LARGEST_SOURCE ? "" : Text.decodeLoosely(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean followsKeyword(String text, int quote) {
        int end = quote;
        while (end > 0 && (text.charAt(end - 1) <= ' ' || text.charAt(end - 1) == '(')) {
            end--;
        }
        for (String keyword : KEYWORDS) {
            if (text.startsWith(keyword, end - keyword.length())) {
                return true;
            }
        }
        return false;
    }
}
