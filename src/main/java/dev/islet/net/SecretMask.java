package dev.islet.net;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Masks known secrets, and the user and password of any HTTP URL, in text that is about to be shown or stored. */
public final class SecretMask {
    public static final SecretMask NONE = new SecretMask(List.of());

    private static final String MASK = "***";
    private static final Pattern USER_INFO = Pattern.compile("(?i)(https?://)[^/\\s]+@");

    private final List<String> secrets;

    public SecretMask(List<String> secrets) {
        // Longest first, since one secret may be part of another.
        this.secrets = secrets.stream()
                .filter(secret -> !secret.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    public SecretMask and(List<String> more) {
        return new SecretMask(Stream.concat(secrets.stream(), more.stream()).toList());
    }

    public String apply(String text) {
        String masked = text;
        for (String secret : secrets) {
            masked = masked.replace(secret, MASK);
        }
        return USER_INFO.matcher(masked).replaceAll("$1" + MASK + "@");
    }
}
