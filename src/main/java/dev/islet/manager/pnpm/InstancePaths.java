package dev.islet.manager.pnpm;

import dev.islet.lockfile.DependencyGraph;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PackageOrigin;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The dependency paths of a cut's instances, and the references to them, as the artifact spells them. */
final class InstancePaths {
    /** Not the end of another protocol, such as {@code git+file:}. */
    private static final Pattern FILE_PATH = Pattern.compile("(?<![^@(])file:([^()]+)");

    private final PnpmLockfile source;
    private final PrunedWorkspace cut;
    private final Map<LockedPackage, String> distinctions = new HashMap<>();

    InstancePaths(PnpmLockfile source, PrunedWorkspace cut, boolean fromSeveralLockfiles) {
        this.source = source;
        this.cut = cut;
        if (fromSeveralLockfiles) {
            tellInstancesApart();
        }
    }

    /** Two lockfiles may give one path different dependencies. pnpm takes any suffix as the mark of another instance. */
    private void tellInstancesApart() {
        DependencyGraph graph = cut.graph();
        Map<LockedPackage, Integer> numbers =
                graph.interchangeable(node -> isInstalled(node) ? pathOf(node) : node.key());
        Map<String, List<Integer>> variants = new HashMap<>();
        Map<LockedPackage, String> marks = new HashMap<>();
        for (LockedPackage node :
                graph.nodes().stream().filter(InstancePaths::isInstalled).toList()) {
            List<Integer> seen = variants.computeIfAbsent(pathOf(node), path -> new ArrayList<>());
            if (!seen.contains(numbers.get(node))) {
                seen.add(numbers.get(node));
            }
            int variant = seen.indexOf(numbers.get(node));
            marks.put(
                    node,
                    variant == 0 ? "" : "(" + Sha256.of("variant " + variant).substring(0, 32) + ")");
        }
        distinctions.putAll(marks);
    }

    static boolean isInstalled(LockedPackage node) {
        return !node.isWorkspace() && node.origin() != PackageOrigin.LINK;
    }

    String pathOf(LockedPackage node) {
        return relocated(source.whereIs(node).path(), node) + distinctions.getOrDefault(node, "");
    }

    /** Local paths occur inside dependency paths, also in the suffixes of packages that have a local peer. */
    String relocated(String text, LockedPackage node) {
        return !text.contains("file:")
                ? text
                : FILE_PATH
                        .matcher(text)
                        .replaceAll(match -> Matcher.quoteReplacement("file:"
                                + cut.places()
                                        .of(RepoPaths.resolve(
                                                source.whereIs(node).file().base(), match.group(1)))));
    }

    String reference(LockedDependency edge, String fromDir, String fromArtifactDir) {
        if (isInstalled(edge.to())) {
            return relocated(edge.reference(), edge.to()) + distinctions.getOrDefault(edge.to(), "");
        }
        String linked = RepoPaths.resolve(fromDir, edge.reference().substring(PnpmLockfile.LINK.length()));
        String place = RepoPaths.resolve(
                cut.dirOf(edge.to()), RepoPaths.relative(edge.to().location(), linked));
        return PnpmLockfile.LINK + RepoPaths.relative(fromArtifactDir, place);
    }
}
