package dev.islet.action.checkout;

import dev.islet.action.cache.UntrustedFolders;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The caches that compilers leave in a checkout. Each task's are set aside between its runs, so that no other task sees them.
 * Only caches that check each entry against its inputs are kept: a task runner's trusts its config, and fetched data ages.
 */
final class CompilerCaches {
    private static final Pattern KEPT =
            Pattern.compile("(.*/)?(\\.next/cache/(webpack|swc|turbopack|eslint|\\.tsbuildinfo)|\\.angular/cache"
                    + "|node_modules/\\.cache/(babel-loader|webpack|default-production|terser-webpack-plugin|jiti))");
    private static final String PLACES = "places";

    private final Path checkout;
    private final Path store;

    CompilerCaches(Path checkout, Path store) {
        this.checkout = checkout;
        this.store = store;
    }

    /** @param present what the checkout holds now; the caches are taken out of it */
    void setAside(FolderSnapshot present) throws IOException {
        List<String> places = new ArrayList<>();
        for (String path : present.byPath().keySet().stream()
                .filter(path -> path.contains("cache") && KEPT.matcher(path).matches())
                .toList()) {
            // One may lie in another.
            if (present.byPath().remove(path) != null) {
                present.below(path).clear();
                Files.move(
                        checkout.resolve(path), Files.createDirectories(store).resolve("cache-" + places.size()));
                places.add(path);
            }
        }
        if (!places.isEmpty()) {
            Files.writeString(store.resolve(PLACES), String.join("\0", places));
        }
    }

    /** @param staged what the checkout holds now */
    void bringBack(FolderSnapshot staged) throws IOException {
        if (Files.exists(store.resolve(PLACES))) {
            String[] places = Files.readString(store.resolve(PLACES)).split("\0");
            Files.delete(store.resolve(PLACES));
            for (int i = 0; i < places.length; i++) {
                // Nothing is moved through a link, or over an input.
                boolean free = !staged.has(places[i])
                        && RepoPaths.upwardsFrom(places[i]).stream()
                                .allMatch(above -> !staged.has(above) || staged.hasFolder(above));
                if (free && Files.exists(store.resolve("cache-" + i), LinkOption.NOFOLLOW_LINKS)) {
                    Files.createDirectories(checkout.resolve(places[i]).getParent());
                    Files.move(store.resolve("cache-" + i), checkout.resolve(places[i]));
                }
            }
        }
        UntrustedFolders.remove(store);
    }
}
