package dev.islet.runnable.check;

import static java.util.Objects.requireNonNull;

import dev.islet.isolate.Selection;
import dev.islet.pack.Packer;
import dev.islet.source.RepoPaths;
import dev.islet.spec.ArtifactSpec;
import dev.islet.workspace.Workspace;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The variables that the start check gives a program. */
final class CheckVariables {
    /** Each service has its usual port, in a network of the check's own. */
    private static final Map<String, String> URLS = Map.of(
            "postgres", "postgresql://postgres:postgres@127.0.0.1:5432/postgres", "redis", "redis://127.0.0.1:6379");

    private static final Map<String, String> NAMES = Map.of("postgres", "DATABASE_URL", "redis", "REDIS_URL");
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?m)^[ \\t]*(?:export[ \\t]+)?([A-Za-z_]\\w*)[ \\t]*=[ \\t]*(?:\"([^\"]*)\"|'([^']*)'|([^#\\r\\n]*))");
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}");

    /** An example is written for a developer's machine. */
    private static final Set<String> NEVER_FROM_EXAMPLE = Set.of("PATH", "HOME", "NODE_OPTIONS", "HOST", "HOSTNAME");

    private CheckVariables() {}

    /** The later wins: the example file, production or the image's own, the job's {@code env}, the services, {@code checkEnv}. */
    static SortedMap<String, String> of(Selection selection, ArtifactSpec spec, Map<String, String> ofImage) {
        SortedMap<String, String> variables = new TreeMap<>();
        Workspace workspace = selection.workspace();
        Packer packer = new Packer(workspace.documents(), "", Set.of());
        Stream.of(selection.dir(), "")
                .flatMap(dir ->
                        workspace.tree().resolve(workspace.pathOf(RepoPaths.child(dir, ".env.example"))).stream())
                .filter(entry -> entry.isFile() && !packer.isUntracked(entry))
                .findFirst()
                .ifPresent(example -> ASSIGNMENT
                        .matcher(workspace.documents().looseText(example))
                        .results()
                        .forEach(line -> {
                            String written = Objects.toString(
                                            line.group(2), Objects.toString(line.group(3), line.group(4)))
                                    .strip();
                            String value = REFERENCE
                                    .matcher(written)
                                    .replaceAll(name ->
                                            Matcher.quoteReplacement(variables.getOrDefault(name.group(1), "")));
                            if (!value.isEmpty()
                                    && value.indexOf('\0') < 0
                                    && !NEVER_FROM_EXAMPLE.contains(line.group(1))) {
                                variables.put(line.group(1), value);
                            }
                        }));
        variables.put("NODE_ENV", "production");
        variables.putAll(ofImage);
        variables.putAll(spec.variables());
        Map<String, String> own = new HashMap<>(spec.check().variables());
        for (String service : spec.check().services()) {
            String url = requireNonNull(URLS.get(service));
            variables.put(requireNonNull(NAMES.get(service)), url);
            own.replaceAll((name, value) -> value.replace("{" + service + "}", url));
        }
        variables.putAll(own);
        return variables;
    }
}
