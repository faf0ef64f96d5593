package dev.islet.registry;

import static dev.islet.net.NormalizedUrl.decode;

import dev.islet.net.Credential;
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
}
