package dev.islet.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A set of URLs, written as a URL with {@link WildcardPattern}s, an absolute path, {@code git@host:path}, or {@code **} for
 * all. Host and path are matched apart, so a wildcard in one never reaches into the other.
 */
public record UrlPattern(String scheme, String authority, String path) {
    public static final UrlPattern ALL = new UrlPattern("*", "*", "/**");

    private static final Pattern URL = Pattern.compile("(?i)(https?|ssh|file)://([^/]*)(/.*)?");
    private static final Pattern SCP = Pattern.compile("([^/:]+@[^/:]+):/?(.+)");

    /** @throws IllegalArgumentException if the text is no pattern */
    public static UrlPattern parse(String text) {
        String pattern = text.strip();
        if (pattern.equals("**")) {
            return ALL;
        }
        Matcher url = URL.matcher(pattern.startsWith("/") ? "file://" + pattern : pattern);
        Matcher scp = SCP.matcher(pattern);
        NormalizedUrl place;
        if (url.matches()) {
            String path = Objects.toString(url.group(3), "");
            place = NormalizedUrl.of(url.group(1), url.group(2), URLDecoder.decode(path.replace("+", "%2B"), UTF_8));
        } else if (scp.matches()) {
            place = NormalizedUrl.of("ssh", scp.group(1), "/" + scp.group(2));
        } else {
            throw new IllegalArgumentException("\"" + SecretMask.NONE.apply(pattern)
                    + "\" is not a URL pattern. Write one like https://git.example.com/team/*.");
        }
        return new UrlPattern(place.scheme(), place.authority(), place.path());
    }

    public static List<UrlPattern> parseAll(List<String> patterns) {
        return patterns.stream().map(UrlPattern::parse).toList();
    }

    public boolean matches(NormalizedUrl place) {
        return WildcardPattern.matches(scheme, place.scheme())
                && WildcardPattern.matches(authority, place.authority())
                && !place.hasDotSegments()
                && (WildcardPattern.matches(path, place.path()) || (place.path().isEmpty() && path.equals("/**")));
    }

    /** Whether the pattern spells this host out, as opposed to covering it with a wildcard. */
    boolean names(String host) {
        return new NormalizedUrl(scheme, authority, path).host().equalsIgnoreCase(host);
    }

    UrlPattern withAnyPath() {
        return new UrlPattern(scheme, authority, "/**");
    }

    @Override
    public String toString() {
        return equals(ALL) ? "**" : scheme + "://" + authority + path;
    }
}
