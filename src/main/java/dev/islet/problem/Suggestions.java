package dev.islet.problem;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds the valid names nearest to a mistyped one. */
public final class Suggestions {
    private static final int SHOWN = 3;
    private static final int LONGEST_COMPARED = 120;

    private Suggestions() {}

    private static List<String> nearest(String typed, Collection<String> valid) {
        String wanted = comparable(typed);
        Map<String, Integer> distances = new HashMap<>();
        for (String name : valid) {
            String candidate = comparable(name);
            distances.put(name, !wanted.isEmpty() && candidate.contains(wanted) ? 1 : distance(wanted, candidate));
        }
        return distances.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .limit(SHOWN)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A sentence for a hint. */
    public static String didYouMean(String typed, Collection<String> valid) {
        return valid.isEmpty()
                ? "There is nothing to choose from."
                : "Nearest: " + String.join(", ", nearest(typed, valid)) + ".";
    }

    private static String comparable(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
