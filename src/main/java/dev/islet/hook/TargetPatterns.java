package dev.islet.hook;

import dev.islet.job.JobCode;
import dev.islet.job.PackageLister;
import dev.islet.problem.IsletException;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.TargetGlob;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The targets of a hook or a command: plain ones, which always get a job, globs, and exclusions from what the globs match. */
public record TargetPatterns(List<String> items) {
    private static final String ROOT = ".";

    /** @param remarks sentences on the globs that gave no target */
    public record Expansion(List<String> targets, List<String> remarks) {}

    public boolean needsPackages() {
        return !globs().isEmpty();
    }

    public List<String> plain() {
        return items.stream()
                .filter(item -> !isGlob(item) && !(isExclusion(item) && needsPackages()))
                .toList();
    }

    /** For a new hook only: a stored one must open whatever it holds. */
    void requireUsable() {
        for (String item : items) {
            if (item.replaceAll("\\{[^{}]*}", "").contains(",")) {
                throw unusable(item, "names several", "Give each target an item, or a line, of its own.");
            }
            if (isExclusion(item) && !needsPackages()) {
                throw unusable(item, "has no glob to leave packages out of", "Add one, such as apps/* or **.");
            }
            if (isGlob(item) || isExclusion(item)) {
                String pattern = isExclusion(item) ? item.substring(1).strip() : item;
                if (pattern.isEmpty() || RepoPaths.leavesRoot(RepoPaths.normalize(pattern))) {
                    throw unusable(
                            item, "would match no package", "Give a name, or a folder from the repository's root.");
                }
                try {
                    var unused = matcher(pattern);
                } catch (IsletException e) {
                    throw unusable(item, "is too long or has too many alternatives", "Split it into simpler globs.");
                }
            }
        }
    }

    /** The plain targets, then the folder of each further package that a glob matches. */
    public Expansion expand(List<PackageLister.Package> packages) {
        // A monorepo's root has a name too, but nobody means it by * or @shop/*.
        List<PackageLister.Package> candidates = packages.stream()
                .filter(found -> !found.path().equals(ROOT) || packages.size() == 1)
                .toList();
        Predicate<PackageLister.Package> excluded = items.stream()
                .filter(TargetPatterns::isExclusion)
                .map(item -> matcher(item.substring(1).strip()))
                .reduce(found -> false, Predicate::or);
        List<String> plain = plain();
        Set<String> plainFolders = plain.stream().map(TargetGlob::folderOf).collect(Collectors.toSet());
        List<String> targets = new ArrayList<>(plain);
        List<String> remarks = new ArrayList<>();
        for (String glob : globs()) {
            List<PackageLister.Package> matched =
                    candidates.stream().filter(matcher(glob)).toList();
            if (matched.isEmpty()) {
                remarks.add("\"" + glob + "\" matches no package of this commit.");
            } else if (matched.stream().allMatch(excluded)) {
                remarks.add("\"" + glob + "\" matches only packages that are left out with \"!\".");
            }
            matched.stream()
                    .filter(excluded.negate())
                    .filter(found ->
                            !plain.contains(found.name()) && !plainFolders.contains(RepoPaths.normalize(found.path())))
                    .forEach(found -> targets.add(asTarget(found.path())));
        }
        if (!remarks.isEmpty() && !candidates.isEmpty()) {
            remarks.add("Its packages are in "
                    + HookDelivery.firstFew(
                            candidates.stream().map(PackageLister.Package::path).toList(), ", ") + ".");
        }
        return new Expansion(targets.stream().distinct().toList(), remarks);
    }

    private List<String> globs() {
        return items.stream().filter(TargetPatterns::isGlob).toList();
    }

    private static boolean isGlob(String item) {
        return !isExclusion(item) && TargetGlob.isGlob(item);
    }

    private static boolean isExclusion(String item) {
        return item.startsWith("!");
    }

    private static Predicate<PackageLister.Package> matcher(String pattern) {
        TargetGlob glob = new TargetGlob(pattern);
        return found -> glob.matches(found.path(), found.name());
    }

    /** A folder at the top could be taken for another package's name. */
    private static String asTarget(String folder) {
        return folder.equals(ROOT) || (folder.contains("/") && !folder.startsWith("@")) ? folder : "./" + folder;
    }

    private static IsletException unusable(String item, String fault, String hint) {
        return new IsletException(JobCode.INVALID_REQUEST, "\"" + item + "\" in targets " + fault + ".").withHint(hint);
    }
}
