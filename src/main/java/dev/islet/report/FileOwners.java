package dev.islet.report;

import dev.islet.isolate.Contents;
import dev.islet.isolate.Layout;
import dev.islet.source.RepoPaths;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says whose an artifact's file is, so that sizes can be summed in a way that a person can act on. */
final class FileOwners {
    private static final Pattern MODULE = Pattern.compile("(?:^|/)node_modules/((?:@[^/]+/)?[^/]+)(?=/)");

    private final Contents contents;
    private final Map<String, Contents.Shipped> byDir = new HashMap<>();

    FileOwners(Contents contents) {
        this.contents = contents;
        contents.packages().forEach(shipped -> byDir.put(shipped.artifactDir(), shipped));
    }

    /** The innermost workspace package that holds the file; none for an installed one. */
    Optional<Contents.Shipped> ownerOf(String path) {
        return MODULE.matcher(path).find()
                ? Optional.empty()
                : RepoPaths.upwardsFrom(inWorkspace(path)).stream()
                        .flatMap(folder -> Stream.ofNullable(byDir.get(folder)))
                        .findFirst();
    }

    /** A package's name. The package at the artifact's root is often most of it, so it is split by its top entries. */
    String partOf(String path) {
        Optional<String> module = MODULE.matcher(path)
                .results()
                .reduce((outer, inner) -> inner)
                .map(found -> "node_modules/" + found.group(1));
        return module.or(() -> ownerOf(path)
                        .filter(owner -> !owner.artifactDir().isEmpty())
                        .map(Contents.Shipped::name))
                .orElseGet(() -> inWorkspace(path).replaceFirst("(?s)/.*", "/"));
    }

    private String inWorkspace(String path) {
        return contents.layout() == Layout.DOCKER ? path.substring(path.indexOf('/') + 1) : path;
    }
}
