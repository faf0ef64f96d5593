package dev.islet.cli;

import dev.islet.document.Json;
import dev.islet.inputs.FirebaseConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The few flags of the {@code firebase} command that Islet must understand. All are passed on as typed. */
record FirebaseArguments(List<String> words) {
    static final List<String> CONFIG = List.of("--config", "-c");
    static final List<String> PROJECT = List.of("--project", "-P");
    private static final String CHANNEL_DEPLOY = "hosting:channel:deploy";

    boolean deploys() {
        return (words.contains("deploy") || words.contains(CHANNEL_DEPLOY))
                && !words.contains("--help")
                && !words.contains("-h");
    }

    Optional<String> value(List<String> names) {
        for (int i = words.size() - 1; i >= 0; i--) {
            String[] parts = words.get(i).split("=", 2);
            if (names.contains(parts[0]) && (parts.length > 1 || i + 1 < words.size())) {
                return Optional.of(parts.length > 1 ? parts[1] : words.get(i + 1));
            }
        }
        return Optional.empty();
    }

    List<String> withConfig(Path config) {
        List<String> changed = new ArrayList<>();
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (CONFIG.contains(word) && rest.hasNext()) {
                rest.next();
            } else if (!word.startsWith("--config=")) {
                changed.add(word);
            }
        }
        Collections.addAll(changed, "--config", config.toString());
        return changed;
    }

    /** The codebases that the command may deploy. Only the live project knows which one holds a pinned function. */
    List<ObjectNode> deployed(JsonNode config) {
        List<ObjectNode> codebases = FirebaseConfig.codebases(config);
        // A web framework's server is a function too; with no --only, it takes all the others along.
        boolean withSite = FirebaseConfig.sites(config).stream()
                .filter(this::deploysSite)
                .anyMatch(site -> FirebaseConfig.pinsFunctions(site)
                        || (site.has("source") && targets("--only").isEmpty()));
        return withSite ? codebases : words.contains(CHANNEL_DEPLOY) ? List.of() : named(codebases);
    }

    private boolean deploysSite(JsonNode site) {
        String prefix = words.contains(CHANNEL_DEPLOY) ? "" : "hosting:";
        String name = site.path("site").asString(Json.text(site.path("target")));
        // A site with no name is the project's default one, which any name may mean.
        return targets("--only")
                .map(only -> only.stream()
                        .anyMatch(target -> target.equals("hosting")
                                || (name.isEmpty() ? target.startsWith(prefix) : target.equals(prefix + name))))
                .orElseGet(() -> !targets("--except").orElse(List.of()).contains("hosting"));
    }

    /** Those that {@code --only} and {@code --except} leave. {@code functions:x} names a codebase, or else a function of any. */
    private List<ObjectNode> named(List<ObjectNode> codebases) {
        Optional<List<String>> only = targets("--only");
        if (only.isEmpty() || only.get().contains("functions")) {
            return only.isEmpty() && targets("--except").orElse(List.of()).contains("functions")
                    ? List.of()
                    : codebases;
        }
        List<String> named = only.get().stream()
                .filter(target -> target.startsWith("functions:"))
                .map(target -> target.split(":", -1)[1])
                .toList();
        Function<ObjectNode, String> nameOf =
                codebase -> codebase.path("codebase").asString("default");
        return codebases.stream().map(nameOf).toList().containsAll(named)
                ? codebases.stream()
                        .filter(codebase -> named.contains(nameOf.apply(codebase)))
                        .toList()
                : codebases;
    }

    private Optional<List<String>> targets(String flag) {
        return value(List.of(flag)).map(list -> List.of(list.strip().split("\\s*,\\s*")));
    }
}
