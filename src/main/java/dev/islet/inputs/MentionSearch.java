package dev.islet.inputs;

import dev.islet.document.Documents;
import dev.islet.javascript.FileKind;
import dev.islet.javascript.ScannedModule;
import dev.islet.pack.Packer;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Symlinks;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds what a file, or all the files in a folder, name. It is remembered by content, so a commit pays for what it changed. */
enum MentionSearch {
    IMPORTS,
    /** The paths and names in strings and other text, which take longer to find. */
    TEXT;

    private static final Pattern NEVER_READ = Pattern.compile("(^|/)(node_modules|\\.storybook|\\.yarn)/");

    private record Key(MentionSearch search, Entry entry) {}

    /** Of a folder's paths, only those that leave it. What git ignores in a working tree isn't read. */
    Set<Mention> in(Documents documents, Entry entry) {
        return documents
                .cache()
                .get(
                        entry.id() == null ? null : new Key(this, entry),
                        () -> entry.isFolder() ? inFolder(documents, entry) : inFile(documents, entry),
                        mentions -> 200 + 160 * mentions.size());
    }

    private Set<Mention> inFolder(Documents documents, Entry folder) {
        Packer packer = new Packer(documents, "", Set.of());
        Set<Mention> found = new HashSet<>();
        for (Entry file : packer.isUntracked(folder) ? List.<Entry>of() : packer.sources(folder, Set.of())) {
            if (!NEVER_READ.matcher(file.path()).find()) {
                boolean forDevelopment = FileKind.isForDevelopment(RepoPaths.below(folder.path(), file.path()));
                in(documents, file).stream()
                        .filter(mention -> !mention.staysIn(folder.path()))
                        .forEach(mention -> found.add(forDevelopment ? mention.inDevelopmentFile() : mention));
            }
        }
        return Set.copyOf(found);
    }

    private Set<Mention> inFile(Documents documents, Entry file) {
        if (file.kind() == Entry.Kind.SYMLINK) {
            return this == IMPORTS
                    ? Set.of(Mention.fromFile(Mention.Kind.LINK, file, Symlinks.target(documents.tree(), file)))
                    : Set.of();
        }
        if (FileKind.TSCONFIG.matches(file.name())) {
            return Set.of(Mention.fromFile(Mention.Kind.TSCONFIG, file, file.name()));
        }
        if (this == TEXT) {
            return WrittenPaths.in(documents.tree(), file, false);
        }
        Set<Mention> found = new HashSet<>(StyleSheetPaths.in(documents.tree(), file));
        for (String specifier : ScannedModule.of(documents, file).specifiers()) {
            found.add(
                    specifier.startsWith(".")
                            ? Mention.fromFile(
                                    Mention.Kind.RELATIVE_IMPORT,
                                    file,
                                    specifier.split("\\?", 2)[0])
                            : Mention.ofName(Mention.Kind.MODULE, specifier));
            if (specifier.contains("/") && FileKind.isForDevelopment(specifier)) {
                found.add(Mention.ofName(Mention.Kind.LOADS_DEVELOPMENT_FILE, ""));
            }
        }
        return Set.copyOf(found);
    }
}
