package dev.islet.registry;

import dev.islet.net.NormalizedUrl;
import java.net.URI;
import java.util.Optional;
import java.util.regex.Pattern;

/** The paths at which registries serve packages. A host may serve git too, and none of these is a route of that. */
final class PackageRoutes {
    private static final String PART = "[\\w~][\\w.~-]*";
    private static final String SCOPE = "@" + PART + "/";
    private static final String VERSION = "\\d+\\.\\d+\\.\\d+[\\w.+-]*";
    private static final Pattern NAME = Pattern.compile("(" + SCOPE + ")?" + PART);
    /** Before the file's name, GitLab and Artifactory repeat the scope, Gitea has the version and Gemfury an id. */
    private static final Pattern TARBALL = Pattern.compile(
            "((?!/-/).)*+/-/(" + SCOPE + "|" + VERSION + "/|ver_\\w+/)?" + PART + "-" + VERSION + "\\.tgz");

    private static final Pattern GITHUB_TARBALL =
            Pattern.compile("/download/" + SCOPE + PART + "/" + VERSION + "/\\p{XDigit}+");
    /** Once decoded, these could end the path early for some server. */
    private static final Pattern AMBIGUOUS = Pattern.compile("[?#;%\\\\\\p{Cntrl}]");

    private PackageRoutes() {}

    static boolean isPlain(URI url) {
        return !NormalizedUrl.of(url).hasDotSegments()
                && !AMBIGUOUS.matcher(url.getPath()).find();
    }

    static boolean isTarball(URI url) {
        return TARBALL.matcher(url.getPath()).matches()
                || GITHUB_TARBALL.matcher(url.getPath()).matches();
    }

    /** The package whose packument the registry would have at this URL. */
    static Optional<String> packageAt(URI url, URI registry) {
        return below(url, registry).filter(NAME.asMatchPredicate());
    }

    /** The rest of the URL's path, if it lies in the registry. */
    static Optional<String> below(URI url, URI registry) {
        String root = registry.getPath().replaceFirst("/*$", "/");
        return NormalizedUrl.of(url).origin().equals(NormalizedUrl.of(registry).origin())
                        && url.getPath().startsWith(root)
                ? Optional.of(url.getPath().substring(root.length()))
                : Optional.empty();
    }
}
