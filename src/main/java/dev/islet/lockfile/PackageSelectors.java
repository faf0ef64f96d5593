package dev.islet.lockfile;

import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.VersionRanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the keys of overrides, resolutions and patches. */
public final class PackageSelectors {
    private static final Pattern PNPM_PARENT = Pattern.compile("(?<=[^ |@])>(?=[^=\\s])");

    private PackageSelectors() {}

    /** The package that a selector is about: {@code b} in {@code a>b}, {@code a/b} and {@code b@^1}. */
    public static String subject(String selector) {
        String[] chain = PNPM_PARENT.split(selector, -1);
        List<String> path = names(chain[chain.length - 1]);
        return NameAndSpec.parse(path.get(path.size() - 1)).name();
    }

    /** The dependent that one of pnpm's selectors is limited to: {@code a} in {@code a>b}. */
    public static Optional<String> parent(String selector) {
        String[] chain = PNPM_PARENT.split(selector, -1);
        return chain.length > 1 ? Optional.of(subject(chain[0])) : Optional.empty();
    }

    /** Splits a path of package names, in which a scoped name has a slash of its own. */
    public static List<String> names(String path) {
        List<String> names = new ArrayList<>();
        int start = 0;
        while (start <= path.length()) {
            int slash = path.indexOf('/', start);
            int end = slash >= 0 && path.startsWith("@", start) ? path.indexOf('/', slash + 1) : slash;
            // A slash after a protocol belongs to the range, as in a@npm:@scope/b@1.
            int colon = path.indexOf(':', start);
            boolean inRange = colon >= 0 && colon < end && path.startsWith("@", colon + 1);
            end = inRange ? path.indexOf('/', end + 1) : end;
            names.add(path.substring(start, end < 0 ? path.length() : end));
            start = end < 0 ? path.length() + 1 : end + 1;
        }
        return names;
    }

    /** Whether a patch's key, a name with or without a version or range, covers a node. */
    public static boolean covers(String key, LockedPackage node) {
        NameAndSpec selector = NameAndSpec.parse(key);
        return selector.name().equals(node.name())
                && (!VersionRanges.isRange(selector.spec()) || VersionRanges.admits(node.version(), selector.spec()));
    }
}
