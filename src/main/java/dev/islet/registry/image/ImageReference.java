package dev.islet.registry.image;

import dev.islet.isolate.Option;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An image's name, as Docker writes it.
 *
 * @param registry the host, with its port if it has one
 * @param digest empty unless the name pins one
 */
public record ImageReference(boolean secure, String registry, String repository, String tag, String digest) {
    /** Where Docker looks for a name without a host. */
    static final String HUB = "docker.io";

    static final String TAG = "\\w[\\w.-]{0,127}";

    private static final String PART = "[a-z0-9]+(?:(?:[._]|__|-+)[a-z0-9]+){0,50}";
    private static final String HOST =
            "(?:[A-Za-z0-9-]+(?:\\.[A-Za-z0-9-]+){1,20}|localhost|\\[[0-9a-fA-F:]+])(?::\\d{1,5})?|[A-Za-z0-9-]+:\\d{1,5}";
    private static final Pattern WRITTEN =
            Pattern.compile("(?:(?<scheme>https?)://)?(?:(?<host>" + HOST + ")/)?(?<path>" + PART + "(?:/" + PART
                    + "){0,20})(?::(?<tag>" + TAG + "))?(?:@(?<digest>sha256:[0-9a-f]{64}))?");
    private static final Pattern LOOPBACK = Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

    /**
     * @param option the one that holds the text, for messages
     * @param usualRegistry for a name without a host; empty if it must have one
     */
    static ImageReference parse(String text, Option option, String usualRegistry) {
        Matcher name = WRITTEN.matcher(text.strip());
        if (!name.matches() || (name.group("host") == null && usualRegistry.isEmpty())) {
            throw invalid(
                    option,
                    text,
                    "Write it as images.example.com/team/api:tag, with the path in lower case and no user name or password.");
        }
        if (name.group("host") == null && !usualRegistry.equals(HUB)) {
            // A mirror may lie below a path, and has the official images where their own registry has them.
            return parse(
                    usualRegistry.replaceFirst("/*$", name.group("path").contains("/") ? "/" : "/library/")
                            + text.strip().substring(name.start("path")),
                    option,
                    "");
        }
        String registry = Objects.requireNonNullElse(name.group("host"), HUB).toLowerCase(Locale.ROOT);
        if ("http".equals(name.group("scheme")) && !isLoopback(registry)) {
            throw invalid(option, text, "Only a registry on this machine may use plain HTTP.");
        }
        boolean official = registry.equals(HUB) && !name.group("path").contains("/");
        return new ImageReference(
                "https".equals(name.group("scheme")) || !isLoopback(registry),
                registry,
                (official ? "library/" : "") + name.group("path"),
                Objects.requireNonNullElse(name.group("tag"), name.group("digest") == null ? "latest" : ""),
                Objects.requireNonNullElse(name.group("digest"), ""));
    }

    static IsletException invalid(Option option, String text, String hint) {
        String shown = text.replaceFirst("^(\\w+://)?[^/@]*@(?=.*/)", "");
        return new IsletException(
                        CoreCode.INVALID_OPTION, "The option " + option.key() + " can't be \"" + shown + "\".")
                .withHint(hint);
    }

    static boolean isLoopback(String authority) {
        return LOOPBACK.matcher(authority).matches();
    }

    ImageReference withTag(String other) {
        return new ImageReference(secure, registry, repository, other, "");
    }

    /** Without tag or digest. */
    public String name() {
        return registry + "/" + repository;
    }

    /** What the registry is asked for. A digest wins over a tag. */
    public String version() {
        return digest.isEmpty() ? tag : digest;
    }

    /** As the patterns of credentials see it. */
    NormalizedUrl place() {
        return NormalizedUrl.of(secure ? "https" : "http", registry, "/" + repository);
    }

    URI api(String path) {
        String host = registry.equals(HUB) ? "registry-1." + HUB : registry;
        return URI.create((secure ? "https://" : "http://") + host + "/v2/" + repository + "/" + path);
    }

    @Override
    public String toString() {
        return name() + (tag.isEmpty() ? "" : ":" + tag) + (digest.isEmpty() ? "" : "@" + digest);
    }
}
