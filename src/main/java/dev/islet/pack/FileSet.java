package dev.islet.pack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.Documents;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import dev.islet.source.Symlinks;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Gathers an artifact's files, settles its symbolic links and holds it to the limits. */
public final class FileSet {
    private static final String LFS_POINTER = "version https://git-lfs.";
    private static final int SHORTEST_POINTER = 120;
    private static final int LONGEST_POINTER = 140;
    private static final int MOST_LINKS_FOLLOWED = 16;

    private final SourceTree tree;
    private final Limits limits;
    private final Packer packer;
    private final Predicate<Entry> isLocal;
    private final SortedMap<String, ArtifactFile> files = new TreeMap<>();
    private final Map<String, String> placeOfSource = new HashMap<>();
    private final SortedMap<String, Entry> links = new TreeMap<>();
    private final Set<String> askedFor = new HashSet<>();
    private final SortedMap<String, Entry> withheld = new TreeMap<>();
    private long size;

    /** @param isLocal whether a file is a developer's own, rather than the repository's or a build's */
    public FileSet(Documents documents, Packer packer, Predicate<Entry> isLocal) {
        this.isLocal = isLocal;
        this.tree = documents.tree();
        this.limits = documents.limits();
        this.packer = packer;
    }

    /** Adds a file of the tree, unless the path is taken or it is a local env file that nobody asked for. */
    public void copy(String path, Entry entry) {
        // Both names count, since a link's content takes the link's place.
        if ((EnvFiles.isEnvFile(entry.name()) || EnvFiles.isEnvFile(RepoPaths.name(path)))
                && !askedFor.contains(path)
                && isLocal.test(entry)) {
            withheld.put(path, entry);
            return;
        }
        placeOfSource.putIfAbsent(entry.path(), path);
        if (contains(path)) {
            return;
        }
        if (entry.kind() == Entry.Kind.SYMLINK) {
            links.put(path, entry);
            return;
        }
        ArtifactFile file = ArtifactFile.copy(path, tree, entry);
        long length = add(file);
        if (length >= SHORTEST_POINTER
                && length <= LONGEST_POINTER
                && new String(file.content().bytes(), UTF_8).startsWith(LFS_POINTER)) {
            throw new IsletException(CoreCode.LFS_POINTER, entry.path() + " is a Git LFS pointer, not the file itself.")
                    .withHint(
                            "Fetch it with \"git lfs pull\", check that .gitattributes marks it for LFS, or leave it out of the package's \"files\".")
                    .inFile(entry.path());
        }
    }

    /** Lets a local env file be copied to this path. */
    public void askFor(String path) {
        askedFor.add(path);
        withheld.remove(path);
    }

    public Set<String> askedFor() {
        return askedFor;
    }

    /** The local env files that were kept out, by the path that each would have had. */
    public SortedMap<String, Entry> withheld() {
        return withheld;
    }

    /** Adds text, in place of any file at that path. */
    public void write(String path, String text) {
        replace(ArtifactFile.text(path, text));
    }

    /** Adds a file as it is, in place of any at that path. */
    public void replace(ArtifactFile file) {
        links.remove(file.path());
        add(file);
    }

    /** Adds a link to a path of the artifact, whether or not there is anything yet. */
    public void link(String path, String destination) {
        links.remove(path);
        addLink(path, destination);
    }

    /** Whether there is something at a path, or below it. */
    public boolean holdsBelow(String path) {
        return contains(path) || !files.subMap(path + "/", path + "0").isEmpty();
    }

    public boolean contains(String path) {
        return files.containsKey(path) || links.containsKey(path);
    }

    private long add(ArtifactFile file) {
        long length = file.content().size();
        ArtifactFile replaced = files.put(file.path(), file);
        size += length - (replaced == null ? 0 : replaced.content().size());
        if (size > limits.artifactSize()) {
            throw Limits.exceeded("The artifact's size", Limits.bytes(limits.artifactSize()), "artifact-size");
        }
        if (files.size() > limits.artifactFiles()) {
            throw tooManyFiles(limits);
        }
        return length;
    }

    static IsletException tooManyFiles(Limits limits) {
        return Limits.exceeded("The artifact", limits.artifactFiles() + " files", "artifact-files");
    }

    /** The files, sorted by path. */
    public List<ArtifactFile> finish() {
        for (int round = 0; !links.isEmpty(); round++) {
            SortedMap<String, Entry> pending = new TreeMap<>(links);
            links.clear();
            if (round > MOST_LINKS_FOLLOWED) {
                throw broken(requireNonNull(pending.get(pending.firstKey())), "leads round in a circle");
            }
            pending.forEach(this::settle);
        }
        return List.copyOf(files.values());
    }

    private void settle(String path, Entry link) {
        Symlinks.Destination destination = Symlinks.follow(tree, link.path());
        String written = Symlinks.target(tree, link);
        if (destination.leavesTree()) {
            throw new IsletException(
                            CoreCode.SYMLINK_ESCAPES,
                            link.path() + " links to " + written + ", outside the repository.")
                    .withHint("Commit the file itself, or leave the link out of the package's \"files\".")
                    .inFile(link.path());
        }
        Entry end = destination.entry().orElse(null);
        if (end == null) {
            // An install or a build may yet make what it points to.
            String later = RepoPaths.resolve(RepoPaths.parent(path), written);
            if (!RepoPaths.leavesRoot(later)) {
                addLink(path, later);
            } else if (!EnvFiles.isEnvFile(RepoPaths.name(written))) {
                // Packages often share each developer's own env file through a link, which a deploy does without.
                throw broken(link, "leads nowhere");
            }
        } else if (!end.isFolder()) {
            Optional.ofNullable(placeOfSource.get(end.path()))
                    .ifPresentOrElse(place -> addLink(path, place), () -> copy(path, end));
        } else {
            settleFolder(path, end);
        }
    }

    /** The link stays a link if the folder ships in one piece somewhere. Otherwise its content takes the link's place. */
    private void settleFolder(String path, Entry folder) {
        List<Entry> content = packer.sources(folder, Set.of());
        Set<String> places = new HashSet<>();
        for (Entry entry : content) {
            String rest = RepoPaths.below(folder.path(), entry.path());
            String place = placeOfSource.get(entry.path());
            places.add(
                    place != null && ("/" + place).endsWith("/" + rest)
                            ? RepoPaths.normalize(place.substring(0, place.length() - rest.length()))
                            : path);
        }
        if (places.size() == 1 && !places.contains(path)) {
            addLink(path, places.iterator().next());
        } else {
            content.forEach(entry -> copy(RepoPaths.child(path, RepoPaths.below(folder.path(), entry.path())), entry));
        }
    }

    private void addLink(String path, String destination) {
        add(new ArtifactFile(
                path, Entry.Kind.SYMLINK, Content.of(RepoPaths.relative(RepoPaths.parent(path), destination))));
    }

    private static IsletException broken(Entry link, String how) {
        return new IsletException(CoreCode.SYMLINK_BROKEN, "The symbolic link " + link.path() + " " + how + ".")
                .withHint("Mend it, or leave it out of the package's \"files\".")
                .inFile(link.path());
    }
}
