package dev.islet.javascript;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.islet.document.Documents;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What one source file names.
 *
 * @param references what it loads when it runs
 * @param specifiers all that a compiler or bundler may look up for it: also types, and the fixed start of a computed import
 * @param listens whether it seems to open a server
 * @param hooksResolution whether it changes how Node finds modules
 */
public record ScannedModule(
        List<ModuleReference> references, Set<String> specifiers, boolean listens, boolean hooksResolution) {
    private static final int LARGEST = 16 << 20;
    private static final ScannedModule NOTHING = new ScannedModule(List.of(), Set.of(), false, false);

    private record Key(String id, boolean typescript, boolean component) {}

    /** A file without an ending may be a command's script. */
    public static ScannedModule of(Documents documents, Entry file) {
        boolean component = FileKind.COMPONENT.matches(file.name());
        if (!component && !FileKind.SOURCE.matches(file.name()) && file.name().contains(".")) {
            return NOTHING;
        }
        boolean typescript = FileKind.TYPESCRIPT.matches(file.name());
        return documents
                .cache()
                .get(
                        file.id() == null ? null : new Key(file.id(), typescript, component),
                        () -> documents.tree().size(file) > LARGEST
                                ? NOTHING
                                : component
                                        ? ofComponent(bytesAsText(documents.tree(), file))
                                        : ImportScanner.scan(bytesAsText(documents.tree(), file), typescript),
                        scanned -> 100
                                + 120 * scanned.references().size()
                                + 80 * scanned.specifiers().size());
    }

    /** No runtime loads it as it is. */
    private static ScannedModule ofComponent(String source) {
        Set<String> specifiers = SourceText.sections(source).stream()
                .flatMap(section -> ImportScanner.scan(section, true).specifiers().stream())
                .collect(Collectors.toUnmodifiableSet());
        return new ScannedModule(List.of(), specifiers, false, false);
    }

    /** One character a byte, so that offsets are the file's own, whatever its encoding. */
    private static String bytesAsText(SourceTree tree, Entry file) {
        return new String(tree.read(file), ISO_8859_1).replaceFirst("^\u00EF\u00BB\u00BF", "   ");
    }
}
