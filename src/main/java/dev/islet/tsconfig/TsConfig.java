package dev.islet.tsconfig;

import dev.islet.source.RepoPaths;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One tsconfig file merged with all that it extends. Paths are from the repository's root.
 *
 * @param chain the files that were read, this one first
 * @param settings the path-valued settings by name, such as {@code outDir} and {@code include}
 * @param aliases {@code paths}: each pattern with its substitutions
 * @param aliasing the config whose {@code paths} and {@code baseUrl} hold for it, so that many can share one
 * @param references the config files of referenced projects; tsc doesn't inherit these
 */
public record TsConfig(
        Set<String> chain,
        Map<String, List<String>> settings,
        Map<String, List<String>> aliases,
        String aliasing,
        List<String> references) {

    public List<String> setting(String name) {
        return settings.getOrDefault(name, List.of());
    }

    /** Whether it sends any import elsewhere. */
    public boolean hasAliases() {
        return !aliases.isEmpty() || !setting("baseUrl").isEmpty();
    }

    /** Where {@code paths} and {@code baseUrl} send an import, in the order that tsc tries. */
    public List<String> candidatesFor(String specifier) {
        if (aliases.containsKey(specifier)) {
            return aliases.get(specifier);
        }
        List<String> best = setting("baseUrl").stream()
                .map(base -> RepoPaths.resolve(base, specifier))
                .toList();
        int longest = -1;
        for (Map.Entry<String, List<String>> alias : aliases.entrySet()) {
            String pattern = alias.getKey();
            int star = pattern.indexOf('*');
            int suffix = pattern.length() - star - 1;
            if (star > longest
                    && specifier.length() >= star + suffix
                    && specifier.startsWith(pattern.substring(0, star))
                    && specifier.endsWith(pattern.substring(star + 1))) {
                longest = star;
                String matched = specifier.substring(star, specifier.length() - suffix);
                best = alias.getValue().stream()
                        .map(path -> RepoPaths.normalize(path.replace("*", matched)))
                        .toList();
            }
        }
        return best;
    }
}
