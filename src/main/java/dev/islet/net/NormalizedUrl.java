package dev.islet.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * A URL as patterns see it: without user, default port, query, last slash or {@code .git}.
 *
 * @param authority the host in lower case, with the port unless that is the scheme's own; empty for a file
 * @param path decoded; empty or starting with a slash
 */
public record NormalizedUrl(String scheme, String authority, String path) {
    private static final Map<String, String> DEFAULT_PORTS = Map.of("http", ":80", "https", ":443", "ssh", ":22");
    private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)(^|[/\\\\])(\\.|%2e){1,2}($|[/\\\\;]|%2f|%5c)");
    private static final Pattern LONE_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final Pattern PORT = Pattern.compile(":[0-9*]*$");

    public static NormalizedUrl of(URI url) {
        return of(
                Objects.toString(url.getScheme(), ""),
                Objects.toString(url.getRawAuthority(), ""),
                Objects.toString(url.getPath(), ""));
    }

    public static NormalizedUrl of(String scheme, String authority, String path) {
        String lowerScheme = scheme.toLowerCase(Locale.ROOT);
        String hostAndPort = authority.substring(authority.lastIndexOf('@') + 1).toLowerCase(Locale.ROOT);
        return new NormalizedUrl(
                lowerScheme,
                without(hostAndPort, DEFAULT_PORTS.getOrDefault(lowerScheme, "")),
                without(without(without(path, "/"), ".git"), "/"));
    }

    /** A percent sign that starts no escape stands for itself, as it does for git and npm. */
    public static String decode(String text) {
        return URLDecoder.decode(LONE_PERCENT.matcher(text).replaceAll("%25").replace("+", "%2B"), UTF_8);
    }

    private static String without(String text, String end) {
        return text.endsWith(end) ? text.substring(0, text.length() - end.length()) : text;
    }

    /** The host's name or address, without the brackets of IPv6. */
    public String host() {
        return PORT.matcher(authority).replaceFirst("").replace("[", "").replace("]", "");
    }

    public String origin() {
        return scheme + "://" + authority;
    }

    /** With its last slash, so that a pattern for all that lies below it covers it too. */
    public NormalizedUrl asFolder() {
        return new NormalizedUrl(scheme, authority, path + "/");
    }

    public boolean isFile() {
        return scheme.equals("file");
    }

    /** Whether a server might resolve the path to somewhere other than it seems to name. */
    public boolean hasDotSegments() {
        return DOT_SEGMENT.matcher(path).find();
    }

    @Override
    public String toString() {
        return origin() + path;
    }
}
