package dev.islet.portal;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One page of the rows that match a search.
 *
 * @param page from 1
 * @param address the list's own link, with its search but without a page
 */
public record SearchPage<T>(List<T> rows, int matching, int page, String address) {
    private static final int SIZE = 100;

    /** A row matches if its text has every word, in any case. A page that doesn't exist gives the nearest. */
    static <T> SearchPage<T> of(List<T> all, Function<T, String> text, String search, String page, String address) {
        List<String> words = List.of(search.toLowerCase(Locale.ROOT).split("[\\s\\p{Z}]+"));
        List<T> found = all.stream()
                .filter(row -> words.stream().allMatch(text.apply(row).toLowerCase(Locale.ROOT)::contains))
                .toList();
        int wanted = page.matches("\\d{1,9}") ? Integer.parseInt(page) : 1;
        int shown = Math.max(1, Math.min(wanted, (found.size() + SIZE - 1) / SIZE));
        return new SearchPage<>(
                found.subList((shown - 1) * SIZE, Math.min(found.size(), shown * SIZE)), found.size(), shown, address);
    }

    public String range() {
        int first = (page - 1) * SIZE;
        return matching <= SIZE
                ? ReadableText.count(matching, "row", "rows")
                : ReadableText.number(first + 1L) + "–" + ReadableText.number((long) first + rows.size()) + " of "
                        + ReadableText.number(matching);
    }

    public @Nullable String previous() {
        return page > 1 ? at(page - 1) : null;
    }

    public @Nullable String next() {
        return page * SIZE < matching ? at(page + 1) : null;
    }

    private String at(int other) {
        return address + (address.contains("?") ? "&" : "?") + "page=" + other;
    }
}
