package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.net.Credential;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The user and password inside a URL of npm's settings. */
final class UrlLogin {
    private static final Pattern LOGIN = Pattern.compile("//([^/:]*)(?::([^/]*))?@");

    private UrlLogin() {}

    static Optional<Credential> of(String url) {
        Matcher login = LOGIN.matcher(url);
        return login.find()
                ? Optional.of(
                        new Credential(decode(login.group(1)), login.group(2) == null ? "" : decode(login.group(2))))
                : Optional.empty();
    }

    static String without(String url) {
        return LOGIN.matcher(url).replaceFirst("//");
    }

    private static String decode(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }
}
