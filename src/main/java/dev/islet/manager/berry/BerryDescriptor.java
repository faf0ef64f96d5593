package dev.islet.manager.berry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.VersionRanges;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Yarn's {@code name@protocol:source#selector::params}, for both a request and a resolved locator. The parts are kept as
 * written, so that putting them together again gives the same text.
 *
 * @param selector null where there is no {@code #}
 */
record BerryDescriptor(
        String name,
        String protocol,
        String source,
        @Nullable String selector,
        String params) {
    static final String WORKSPACE = "workspace:";
    static final String PATCH = "patch:";
    static final String NPM = "npm:";

    private static final String LOCATOR = "locator=";
    private static final Pattern PROTOCOL = Pattern.compile("[^#:/@]*:(?!:)");
    private static final Pattern ESCAPE = Pattern.compile("(?:%[0-9A-Fa-f]{2}){1,64}");
    private static final Pattern TAG = Pattern.compile("[a-zA-Z][-\\w.]*");

    static BerryDescriptor parse(String text) {
        NameAndSpec parts = NameAndSpec.parse(text);
        return of(parts.name(), parts.spec());
    }

    static BerryDescriptor of(String name, String range) {
        Matcher protocol = PROTOCOL.matcher(range);
        int start = protocol.lookingAt() ? protocol.end() : 0;
        int bound = range.indexOf("::", start);
        String body = range.substring(start, bound < 0 ? range.length() : bound);
        int hash = body.indexOf('#');
        return new BerryDescriptor(
                name,
                range.substring(0, start),
                hash < 0 ? body : body.substring(0, hash),
                hash < 0 ? null : body.substring(hash + 1),
                bound < 0 ? "" : range.substring(bound + 2));
    }

    String range() {
        return protocol + source + (selector == null ? "" : "#" + selector) + (params.isEmpty() ? "" : "::" + params);
    }

    /** The same for all spellings of one request. */
    String canonical() {
        if (protocol.isEmpty() && LocalSpec.parse(source).isPresent()) {
            return new BerryDescriptor(name, "file:", source, selector, params).canonical();
        }
        boolean fromRegistry = protocol.isEmpty()
                && selector == null
                && (VersionRanges.isRange(source) || TAG.matcher(source).matches());
        String body = isPatch() ? "(" + patched().canonical() + ")" : source;
        return name + "@" + (fromRegistry ? NPM : protocol) + body + (selector == null ? "" : "#" + decode(selector))
                + parent().map(parent -> " of " + parent).orElse("");
    }

    boolean isPatch() {
        return protocol.equals(PATCH) && selector != null;
    }

    /** What a patch is applied to. */
    BerryDescriptor patched() {
        return parse(decode(source));
    }

    List<String> patchPaths() {
        return isPatch() ? List.of(decode(requireNonNull(selector)).split("&")) : List.of();
    }

    boolean isBuiltInPatch() {
        return isPatch() && patchPaths().stream().allMatch(path -> path.contains("builtin<"));
    }

    boolean isPath() {
        return LocalSpec.parse(protocol + source).isPresent() && !protocol.equals(WORKSPACE);
    }

    /** A relative path means nothing without the package that wrote it, so Yarn binds such a request to its parent. */
    BerryDescriptor boundTo(String parentLocator) {
        boolean relative = isPath()
                || patchPaths().stream()
                        .anyMatch(path -> !path.contains("builtin<")
                                && !path.replaceFirst("^.*!", "").startsWith("~/"));
        return relative && params.isEmpty()
                ? new BerryDescriptor(name, protocol, source, selector, LOCATOR + encodeComponent(parentLocator))
                : this;
    }

    Optional<BerryDescriptor> parent() {
        int at = params.indexOf(LOCATOR);
        return at < 0
                ? Optional.empty()
                : Optional.of(
                        parse(decode(params.substring(at + LOCATOR.length()).split("&", -1)[0])));
    }

    BerryDescriptor withParent(BerryDescriptor parent) {
        String rebound = params.replaceFirst(
                LOCATOR + "[^&]*", Matcher.quoteReplacement(LOCATOR + encodeComponent(parent.toString())));
        return new BerryDescriptor(name, protocol, source, selector, rebound);
    }

    BerryDescriptor withBody(String otherSource, @Nullable String otherSelector) {
        return new BerryDescriptor(name, protocol, otherSource, otherSelector, params);
    }

    static String decode(String text) {
        return text.indexOf('%') < 0
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(match -> Matcher.quoteReplacement(URLDecoder.decode(match.group(), UTF_8)));
    }

    static String encodeUnsafe(String text) {
        return text.replace("%", "%25").replace(":", "%3A").replace("#", "%23");
    }

    /** As JavaScript's encodeURIComponent. */
    private static String encodeComponent(String text) {
        return URLEncoder.encode(text, UTF_8)
                .replace("+", "%20")
                .replace("%7E", "~")
                .replace("%21", "!")
                .replace("%27", "'")
                .replace("%28", "(")
                .replace("%29", ")");
    }

    @Override
    public String toString() {
        return name + "@" + range();
    }
}
