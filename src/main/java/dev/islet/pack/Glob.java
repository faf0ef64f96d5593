package dev.islet.pack;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A path pattern as npm's tools read it: {@code * ? [a-z] ** {a,b}} and extended groups. It never backtracks. */
public final class Glob {
    private static final int LONGEST = 1024;
    private static final int MOST_ALTERNATIVES = 256;
    private static final Pattern FROM_THE_FIRST_WILDCARD = Pattern.compile("(^|/)[^/]*[*?{].*");

    private final List<List<NamePattern>> alternatives = new ArrayList<>();
    private final boolean ignoreCase;

    private Glob(String pattern, boolean ignoreCase) {
        this.ignoreCase = ignoreCase;
        if (pattern.length() > LONGEST) {
            throw tooComplex(pattern);
        }
        for (String expanded : expandBraces(fold(pattern))) {
            alternatives.add(Stream.of(expanded.split("/"))
                    .filter(name -> !name.isEmpty() && !name.equals("."))
                    .map(NamePattern::new)
                    .toList());
        }
    }

    public static Glob compile(String pattern) {
        return new Glob(pattern, false);
    }

    /** npm compares pack rules without regard to case. */
    static Glob ignoringCase(String pattern) {
        return new Glob(pattern, true);
    }

    /** The folder in which all that a pattern matches lies; for a plain path, that path. */
    public static String fixedStart(String pattern) {
        return FROM_THE_FIRST_WILDCARD.matcher(pattern).replaceFirst("");
    }

    public boolean matches(String path) {
        return alternatives.stream()
                .anyMatch(names -> positionsAfter(names, path).get(names.size()));
    }

    /** Whether anything inside the folder could match. */
    public boolean mayMatchBelow(String folder) {
        return hasNamesLeftAfter(folder, 1);
    }

    /** Whether anything inside one of the folder's own folders could match, given a pattern that ends in a file's name. */
    public boolean mayMatchFarBelow(String folder) {
        return hasNamesLeftAfter(folder, 2);
    }

    private boolean hasNamesLeftAfter(String folder, int count) {
        return alternatives.stream().anyMatch(names -> {
            int first = positionsAfter(names, folder).nextSetBit(0);
            return first >= 0 && first + count <= names.size();
        });
    }

    private BitSet positionsAfter(List<NamePattern> names, String path) {
        BitSet positions = new BitSet();
        positions.set(0);
        skipGlobstars(names, positions);
        for (String name : path.isEmpty() ? new String[0] : fold(path).split("/")) {
            BitSet next = new BitSet();
            for (int at = positions.nextSetBit(0); at >= 0 && at < names.size(); at = positions.nextSetBit(at + 1)) {
                if (names.get(at).isGlobstar()) {
                    next.set(at, at + 2);
                } else if (names.get(at).matches(name)) {
                    next.set(at + 1);
                }
            }
            positions = next;
            skipGlobstars(names, positions);
        }
        return positions;
    }

    /** A globstar may match no name at all, except at the end: {@code a/**} is what lies in {@code a}. */
    private static void skipGlobstars(List<NamePattern> names, BitSet positions) {
        for (int at = positions.nextSetBit(0); at >= 0 && at < names.size() - 1; at = positions.nextSetBit(at + 1)) {
            if (names.get(at).isGlobstar()) {
                positions.set(at + 1);
            }
        }
    }

    private String fold(String text) {
        return ignoreCase ? text.toLowerCase(Locale.ROOT) : text;
    }

    private static List<String> expandBraces(String pattern) {
        List<String> done = new ArrayList<>();
        Deque<String> open = new ArrayDeque<>(List.of(pattern));
        while (!open.isEmpty()) {
            String text = open.pop();
            List<Integer> marks = firstBraceGroup(text);
            if (marks.isEmpty()) {
                done.add(text);
            }
            for (int i = 1; i < marks.size(); i++) {
                open.push(text.substring(0, marks.get(0))
                        + text.substring(marks.get(i - 1) + 1, marks.get(i))
                        + text.substring(marks.get(marks.size() - 1) + 1));
            }
            if (done.size() + open.size() > MOST_ALTERNATIVES) {
                throw tooComplex(pattern);
            }
        }
        return done;
    }

    /** The positions of the braces and commas of the first group to close that has a comma. */
    private static List<Integer> firstBraceGroup(String text) {
        Deque<List<Integer>> groups = new ArrayDeque<>();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c == '{') {
                groups.push(new ArrayList<>(List.of(at)));
            } else if ((c == ',' || c == '}') && !groups.isEmpty()) {
                List<Integer> marks = c == '}' ? groups.pop() : groups.getFirst();
                marks.add(at);
                if (c == '}' && marks.size() > 2) {
                    return marks;
                }
            }
            at += c == '\\' ? 2 : 1;
        }
        return List.of();
    }

    static IsletException tooComplex(String pattern) {
        String shown = pattern.length() > 80 ? pattern.substring(0, 80) + "..." : pattern;
        return new IsletException(
                        CoreCode.INVALID_CONFIG, "The pattern " + shown + " is too long or has too many alternatives.")
                .withHint("Split it into simpler patterns.");
    }
}
