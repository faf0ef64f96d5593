package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the HTTP addresses in a line of settings or of a lockfile, and reads each as a package manager would. */
public final class NamedAddresses {
    /** A URL needs no slashes after its scheme; {@code @http:registry} is a scope's setting. */
    private static final String SCHEME = "(?<![\\w-])(https?):(?!registry\\b)(?=\\S)";
    /** A quoted string, a comment, or a bare URL, which ends with its line or before a last, harmless member. */
    private static final Pattern VALUE = Pattern.compile("(?i)\"(?<escaped>(?:[^\"\\\\]++|\\\\.)*+)\"?"
            + "|'(?<literal>(?:[^']++|'')*+)'?|(?:^|\\s)[#;].*"
            + "|(?<bare>" + SCHEME + ".*?)(?= ?}?$|,\\s\\w+:\\s[^.%@]{0,200}$|\\s[#;])");

    private static final Pattern ESCAPE = Pattern.compile(
            "\\\\(?:[xuU]((?<=x)\\p{XDigit}{2}|(?<=u)\\p{XDigit}{4}" + "|(?<=U)0000\\p{XDigit}{4})|(.))");
    private static final Pattern URL = Pattern.compile("(?is)" + SCHEME + "/*(?:[^/?#]*@)?([^/?#]*)([^?#]*)");
    /** Where Yarn keeps a tarball's address, encoded. */
    private static final Pattern ARCHIVE = Pattern.compile("[:&]__archiveUrl=([^&]*)");

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?:\\?|:?-([^}]*))?}");
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final Pattern NOT_IN_A_PATH = Pattern.compile("[^\\w/%@.~+,;=:!$&'()*-]");

    private NamedAddresses() {}

    /** Each with its scheme and host in lower case, and without user, query or fragment. */
    public static List<String> in(String line) {
        Stream.Builder<String> values = Stream.builder();
        for (Matcher value = VALUE.matcher(line); value.find(); ) {
            Stream.ofNullable(value.group("escaped"))
                    .map(text -> ESCAPE.matcher(text).replaceAll(NamedAddresses::unescape))
                    .forEach(values);
            Stream.ofNullable(value.group("literal")).forEach(values);
            // A URL may be a key, as in pnpm's "registries".
            Stream.ofNullable(value.group("bare"))
                    .map(text -> text.replaceFirst(":$", ""))
                    .forEach(values);
        }
        return values.build()
                .flatMap(value -> Stream.concat(Stream.of(value), archivesIn(value)))
                .flatMap(value -> address(value).stream())
                .toList();
    }

    /** Settings as a manager with these variables reads them. */
    public static String expanded(String settings, Map<String, String> variables) {
        return VARIABLE.matcher(settings)
                .replaceAll(variable -> Matcher.quoteReplacement(
                        variables.getOrDefault(variable.group(1), Objects.toString(variable.group(2), ""))));
    }

    private static String unescape(MatchResult escape) {
        return escape.group(1) != null
                ? Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)))
                : Matcher.quoteReplacement(escape.group(2).replaceFirst("[tnrbf]", "\t"));
    }

    private static Stream<String> archivesIn(String value) {
        return ARCHIVE.matcher(value).results().map(found -> URLDecoder.decode(wellEncoded(found.group(1)), UTF_8));
    }

    /** Node's URL parser drops tabs and line breaks, and takes a backslash for a slash. */
    private static Optional<String> address(String value) {
        Matcher url =
                URL.matcher(value.replaceAll("[\t\r\n]", "").replace('\\', '/').trim());
        if (!url.find()) {
            return Optional.empty();
        }
        String path = NOT_IN_A_PATH
                .matcher(wellEncoded(url.group(3)))
                .replaceAll(sign -> URLEncoder.encode(sign.group(), UTF_8).replace("+", "%20"));
        return Optional.of((url.group(1) + "://" + url.group(2)).toLowerCase(Locale.ROOT) + path);
    }

    private static String wellEncoded(String text) {
        return STRAY_PERCENT.matcher(text).replaceAll("%25");
    }
}
