package dev.islet.portal;

import dev.islet.access.Caller;
import dev.islet.document.Json;
import dev.islet.hook.HookRequest;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.job.JobRequest;
import dev.islet.job.JobSubmitter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What was typed into the form for a job or a hook. It becomes the API's JSON, which the API's own parsers check. */
public record SubmittedForm(Map<String, String> values) {
    /** Shown first. The others that a job takes are one click further. */
    public static final List<Option> MAIN_OPTIONS =
            List.of(Option.LAYOUT, Option.PLATFORM, Option.BUILD, Option.FORMAT, Option.SLIM, Option.PUSH_TO);

    public static final List<Option> MORE_OPTIONS = Stream.of(Option.values())
            .filter(option ->
                    !MAIN_OPTIONS.contains(option) && option != Option.ISOLATE_DIR_NAME && option != Option.LOG_LEVEL)
            .sorted(Comparator.comparing(option -> option.type() != Option.Type.FLAG))
            .toList();

    /** The ref of a push is kept, and its commit is not. */
    static SubmittedForm of(JobRequest request) {
        Map<String, String> values = new HashMap<>();
        values.put("repoUrl", request.repoUrl().toString());
        values.put("ref", Objects.toString(request.ref(), ""));
        values.put("target", request.target());
        return with(request.options(), values);
    }

    static SubmittedForm of(HookRequest request) {
        return with(
                request.options(),
                new HashMap<>(Map.of(
                        "repoUrl", request.repoUrl().toString(),
                        "refs", String.join("\n", request.refs()),
                        "targets", String.join("\n", request.targets()),
                        "callbackUrl", Objects.toString(request.callbackUrl(), ""))));
    }

    private static SubmittedForm with(Options options, Map<String, String> values) {
        for (Option option : Option.values()) {
            options.list(option).ifPresent(lines -> values.put(option.key(), String.join("\n", lines)));
        }
        return new SubmittedForm(values);
    }

    public String get(String name) {
        return values.getOrDefault(name, "").strip();
    }

    /** The same form with the same request gives the same job. */
    JobSubmitter submitter(Caller caller, JobRequest request) {
        return new JobSubmitter(
                caller.name(),
                get("once").isEmpty()
                        ? null
                        : request.key(get("once"), request.toJson().toString(), String.valueOf(request.pushOf())));
    }

    public boolean hasAny(List<Option> options) {
        return options.stream().anyMatch(option -> !get(option.key()).isEmpty());
    }

    ObjectNode job() {
        return texts("repoUrl", "ref", "target");
    }

    ObjectNode hook() {
        return texts("repoUrl", "callbackUrl", "secret")
                .set("refs", lines("refs"))
                .set("targets", lines("targets"));
    }

    /** The named fields that are filled in, then the options that are. */
    private ObjectNode texts(String... names) {
        ObjectNode json = Json.object();
        Stream.of(names).filter(name -> !get(name).isEmpty()).forEach(name -> json.put(name, get(name)));
        ObjectNode options = Json.object();
        for (Option option : Option.values()) {
            String value = get(option.key());
            if (!value.isEmpty()) {
                switch (option.type()) {
                    case LIST -> options.set(option.key(), lines(option.key()));
                    case FLAG -> options.put(option.key(), Boolean.parseBoolean(value));
                    case TEXT, CHOICE -> options.put(option.key(), value);
                }
            }
        }
        return options.isEmpty() ? json : json.set("options", options);
    }

    private ArrayNode lines(String name) {
        return Json.array(get(name)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList());
    }
}
