package dev.islet.net;

import java.util.BitSet;

/** Patterns in which {@code *} is any text without a slash, {@code **} is any text, and nothing else is special. */
public final class WildcardPattern {
    private WildcardPattern() {}

    public static boolean matches(String pattern, String text) {
        // The lengths of the text's prefixes that the pattern so far can match; no backtracking, so no slow case.
        BitSet ends = new BitSet();
        ends.set(0);
        for (int at = 0; at < pattern.length() && !ends.isEmpty(); at++) {
            char wanted = pattern.charAt(at);
            if (pattern.startsWith("**", at)) {
                ends.set(ends.nextSetBit(0), text.length() + 1);
                at++;
            } else if (wanted == '*') {
                for (int end = ends.nextSetBit(0); end >= 0 && end < text.length(); end = ends.nextSetBit(end + 1)) {
                    if (text.charAt(end) != '/') {
                        ends.set(end + 1);
                    }
                }
            } else {
                for (int end = ends.length() - 1; end >= 0; end = ends.previousSetBit(end - 1)) {
                    ends.set(end + 1, end < text.length() && text.charAt(end) == wanted);
                    ends.clear(end);
                }
            }
        }
        return ends.get(text.length());
    }
}
