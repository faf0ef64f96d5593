package dev.islet.manager.pnpm;

import dev.islet.workspace.NameAndSpec;

/**
 * pnpm's name for a locked instance, such as {@code a@1.0.0(patch_hash=x)(peer@2.0.0)}.
 *
 * @param base the package without its suffix
 * @param suffix the groups in parentheses that tell instances of one package apart
 */
public record DependencyPath(String base, String suffix) {
    private static final String PATCH = "(patch_hash=";

    public static DependencyPath parse(String path) {
        int start = path.length();
        int depth = 0;
        for (int at = path.length() - 1; at >= 0 && (depth > 0 || path.charAt(at) == ')'); at--) {
            depth += path.charAt(at) == ')' ? 1 : path.charAt(at) == '(' ? -1 : 0;
            start = depth == 0 ? at : start;
        }
        return new DependencyPath(path.substring(0, start), path.substring(start));
    }

    /** The path that a dependency's reference stands for. A reference is a version, or a whole path if the name differs. */
    public static String of(String name, String reference, boolean version6) {
        String base = parse(reference).base();
        if (version6) {
            return base.startsWith("file:") || base.contains("/") ? reference : "/" + name + "@" + reference;
        }
        int at = base.indexOf('@');
        int colon = base.indexOf(':');
        return at >= 0 && (colon < 0 || at < colon) ? reference : name + "@" + reference;
    }

    public NameAndSpec release() {
        return NameAndSpec.parse(base.startsWith("/") ? base.substring(1) : base);
    }

    /** The hash of the package's own patch; empty if it has none. */
    public String patchHash() {
        return suffix.startsWith(PATCH) ? suffix.substring(PATCH.length(), suffix.indexOf(')')) : "";
    }
}
