package dev.islet.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.source.RepoPaths;
import java.net.URLEncoder;

/** Package URLs of the npm type. Names keep their case: JSONStream and jsonstream are two packages. */
final class PackageUrls {
    private PackageUrls() {}

    /**
     * Whatever is not from a registry says where it is from, so that no scanner takes it for a public namesake.
     *
     * @param source the monorepo at its commit
     */
    static String of(Component component, String source, String workspaceRoot) {
        String base = "pkg:npm/" + encodePath(component.name())
                + (component.version().isEmpty() ? "" : "@" + encode(component.version()));
        return switch (component.origin()) {
            case "registry" -> base;
            case "git" -> base + "?vcs_url=" + encode(component.location());
            case "url" -> base + "?download_url=" + encode(component.location());
            default -> {
                String path = RepoPaths.resolve(workspaceRoot, component.location());
                yield base + "?vcs_url=" + encode(source) + (path.isEmpty() ? "" : "#" + encodePath(path));
            }
        };
    }

    /** @param reference with its registry, and a tag or digest */
    static String ofImage(String reference, String digest) {
        String name = reference.replaceFirst("(:[^:/@]+)?(@.*)?$", "");
        return "pkg:oci/" + encode(RepoPaths.name(name)) + "@" + encode(digest) + "?repository_url=" + encodePath(name);
    }

    static String encodePath(String path) {
        return encode(path).replace("%2F", "/");
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~")
                .replace("%3A", ":");
    }
}
