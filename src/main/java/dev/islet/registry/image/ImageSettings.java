package dev.islet.registry.image;

import dev.islet.net.NormalizedUrl;
import dev.islet.net.UrlPattern;
import dev.islet.net.WildcardPattern;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the operator says of images.
 *
 * @param registry where a base without a host is looked for, which may be below a path; empty for Docker's own
 * @param nodeBase the default base, in which {@code {major}} stands for Node's version; empty for the official image
 * @param grants absent where every repository may do everything
 */
public record ImageSettings(
        String registry, String nodeBase, String bunBase, String siteBase, Optional<List<Grant>> grants) {

    /** For the command line. */
    public static ImageSettings withRegistry(String registry) {
        return new ImageSettings(registry, "", "", "", Optional.empty());
    }

    /** What the jobs of some git repositories may do. Images are {@link WildcardPattern}s of a name, with or without its tag. */
    public record Grant(List<UrlPattern> repositories, List<String> pushTo, List<String> privateBases) {}

    boolean allows(NormalizedUrl repository, Function<Grant, List<String>> images, ImageReference image) {
        return grants.map(all -> all.stream()
                        .filter(grant -> grant.repositories().stream().anyMatch(pattern -> pattern.matches(repository)))
                        .flatMap(grant -> images.apply(grant).stream())
                        .anyMatch(pattern -> WildcardPattern.matches(pattern, image.name())
                                || WildcardPattern.matches(pattern, image.toString())))
                .orElse(true);
    }

    public String defaultSiteBase() {
        return siteBase.isBlank() ? "nginx:stable-alpine-slim" : siteBase;
    }

    public String defaultBase(boolean bun, int nodeMajor, boolean musl) {
        String configured = bun ? bunBase : nodeBase;
        String official = (bun ? "oven/bun:1" : "node:{major}") + (musl ? "-alpine" : "-slim");
        return (configured.isBlank() ? official : configured).replace("{major}", Integer.toString(nodeMajor));
    }
}
