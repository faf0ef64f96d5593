package dev.islet.javascript;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.islet.document.Documents;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What one source file names.
 *
 * @param listens whether it seems to open a server
 * @param hooksResolution whether it changes how Node finds modules
 */
public record ScannedModule(List<ModuleReference> references, boolean listens, boolean hooksResolution) {
    private static final Pattern TYPESCRIPT = Pattern.compile(".*\\.[cm]?tsx?");
    private static final Pattern SOURCE = Pattern.compile(".*\\.[cm]?[jt]sx?|[^.]*");
    private static final int LARGEST = 16 << 20;
    private static final ScannedModule NOTHING = new ScannedModule(List.of(), false, false);

    private record Key(String id, boolean typescript) {}

    public static boolean isTypeScript(String path) {
        return TYPESCRIPT.matcher(path).matches();
    }

    public static ScannedModule of(Documents documents, Entry file) {
        if (!SOURCE.matcher(file.name()).matches()) {
            return NOTHING;
        }
        boolean typescript = isTypeScript(file.name());
        return documents
                .cache()
                .get(
                        file.id() == null ? null : new Key(file.id(), typescript),
                        () -> documents.tree().size(file) > LARGEST
                                ? NOTHING
                                : ImportScanner.scan(bytesAsText(documents.tree(), file), typescript),
                        scanned -> 100 + 120 * scanned.references().size());
    }

    /** One character a byte, so that offsets are the file's own, whatever its encoding. */
    private static String bytesAsText(SourceTree tree, Entry file) {
        return new String(tree.read(file), ISO_8859_1).replaceFirst("^\u00EF\u00BB\u00BF", "   ");
    }
}
