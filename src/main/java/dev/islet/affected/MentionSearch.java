package dev.islet.affected;

import dev.islet.document.Documents;
import dev.islet.javascript.ImportedNames;
import dev.islet.javascript.ScannedModule;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Symlinks;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what a file, or all the files in a folder, name. It is remembered by content, so a commit pays for what it changed. */
final class MentionSearch {
    private static final Pattern ASIDE = Pattern.compile(
            ".*\\.(spec|test|e2e-spec|cy|stories|config)(\\.\\w+)?|(__)?(tests?|e2e|mocks|fixtures)(__)?|test-setup.*|\\.[^./].*");
    private static final Pattern TSCONFIG = Pattern.compile("[jt]sconfig.*\\.json");
    private static final Set<String> NEVER_ENTERED = Set.of("node_modules", ".storybook", ".yarn");

    private record Key(String id, Entry.Kind kind, String name) {}

    private final Documents documents;
    private final Set<Mention> found = new HashSet<>();
    private final Predicate<String> isForeign;
    private int visited;

    private MentionSearch(Documents documents, Predicate<String> isForeign) {
        this.documents = documents;
        this.isForeign = isForeign;
    }

    /** Paths start at a file's folder, or at the folder itself; of a folder's, only those that leave it are kept. */
    static Set<Mention> of(Documents documents, Entry entry) {
        return documents
                .cache()
                .get(
                        entry.id() == null ? null : new Key(entry.id(), entry.kind(), entry.name()),
                        () -> new MentionSearch(documents, path -> false).search(entry),
                        mentions -> 200 + 120 * mentions.size());
    }

    /** The same for a folder without some of the folders in it. */
    static Set<Mention> around(Documents documents, String folder, Predicate<String> isForeign) {
        return new MentionSearch(documents, isForeign).search(new Entry(folder, Entry.Kind.DIRECTORY, null));
    }

    /** Whether a path leads to, or through, something that looks like a test or a tool's config. */
    static boolean looksAside(String path) {
        return Stream.of(path.split("/")).anyMatch(ASIDE.asMatchPredicate());
    }

    private Set<Mention> search(Entry entry) {
        if (entry.isFolder()) {
            walk(entry.path(), "", false, 0);
        } else if (entry.kind() == Entry.Kind.SYMLINK) {
            addImport(Symlinks.target(documents.tree(), entry), true);
        } else if (TSCONFIG.matcher(entry.name()).matches()) {
            found.add(new Mention(Mention.Kind.TSCONFIG, entry.name()));
        } else {
            ImportedNames.of(documents, entry).forEach(name -> addImport(name, name.startsWith("./")));
            ScannedModule.of(documents, entry)
                    .references()
                    .forEach(reference -> addImport(reference.specifier(), reference.isRelative()));
            found.addAll(WrittenPaths.in(documents.tree(), entry));
        }
        return entry.isFolder()
                ? Set.copyOf(found)
                : found.stream()
                        .map(own -> own.isPath() ? new Mention(own.kind(), own.text(), entry.name(), false) : own)
                        .collect(Collectors.toUnmodifiableSet());
    }

    private void addImport(String specifier, boolean relative) {
        found.add(new Mention(relative ? Mention.Kind.IMPORT : Mention.Kind.MODULE, specifier));
        if ((relative || specifier.contains("/")) && looksAside(specifier)) {
            found.add(new Mention(Mention.Kind.LOADS_ASIDE, ""));
        }
    }

    private void walk(String top, String folder, boolean aside, int depth) {
        Limits limits = documents.limits();
        if (depth > limits.nesting()) {
            throw Limits.exceeded("The depth of " + top, limits.nesting() + " levels", "nesting");
        }
        for (Entry entry : documents.tree().list(RepoPaths.child(top, folder))) {
            if (++visited > limits.artifactFiles()) {
                throw Limits.exceeded(top, limits.artifactFiles() + " files", "artifact-files");
            }
            boolean isAside = aside || ASIDE.matcher(entry.name()).matches();
            if (!entry.isFolder()) {
                // A link ships with what it leads to, wherever it stands.
                of(documents, entry)
                        .forEach(mention -> add(mention, folder, isAside && entry.kind() != Entry.Kind.SYMLINK));
            } else if (!NEVER_ENTERED.contains(entry.name()) && !isForeign.test(entry.path())) {
                walk(top, RepoPaths.child(folder, entry.name()), isAside, depth + 1);
            }
        }
    }

    private void add(Mention mention, String folder, boolean aside) {
        String text = mention.startsAtFile() ? RepoPaths.resolve(folder, mention.text()) : mention.text();
        if (!mention.startsAtFile() || mention.kind() == Mention.Kind.TSCONFIG || RepoPaths.leavesRoot(text)) {
            found.add(new Mention(
                    mention.kind(), text, mention.isPath() ? RepoPaths.child(folder, mention.file()) : "", aside));
        }
    }
}
