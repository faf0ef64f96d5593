package dev.islet.net;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Masks known secrets, and the user and password of any HTTP URL, in text that is about to be shown or stored. */
public final class SecretMask {
    public static final SecretMask NONE = new SecretMask(List.of());

    private static final String MASK = "***";
    private static final Pattern USER_INFO = Pattern.compile("(?i)(https?://)[^/\\s]+@");

    private final Supplier<List<String>> secrets;

    public SecretMask(List<String> secrets) {
        this(() -> secrets);
    }

    SecretMask(Supplier<List<String>> secrets) {
        this.secrets = secrets;
    }

    public SecretMask and(List<String> more) {
        return new SecretMask(
                () -> Stream.concat(secrets.get().stream(), more.stream()).toList());
    }

    public String apply(String text) {
        String masked = text;
        // Longest first, since one secret may be part of another.
        for (String secret : secrets.get().stream()
                .filter(secret -> !secret.isBlank() && text.contains(secret))
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            masked = masked.replace(secret, MASK);
        }
        return USER_INFO.matcher(masked).replaceAll("$1" + MASK + "@");
    }
}
