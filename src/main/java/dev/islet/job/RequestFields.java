package dev.islet.job;

import dev.islet.isolate.Option;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The members of a request's JSON object, read as people type them: trimmed, with null or blank for absent. */
public final class RequestFields {
    private static final int LONGEST = 2048;

    private final JsonNode object;

    /** Refuses a member that isn't among the known ones. */
    public RequestFields(JsonNode object, String... known) {
        this.object = object;
        List<String> names = List.of(known);
        for (String name : object.propertyNames()) {
            if (!names.contains(name)) {
                throw new IsletException(JobCode.UNKNOWN_FIELD, "There is no field \"" + name + "\".")
                        .withHint(
                                names.contains("options") && Option.named(name).isPresent()
                                        ? "It is an option: put it inside \"options\"."
                                        : Suggestions.didYouMean(name, names));
            }
        }
    }

    public @Nullable String text(String name) {
        JsonNode value = object.path(name);
        if (value.isMissingNode() || value.isNull()) {
            return null;
        }
        if (!value.isString()) {
            throw invalid(name, "must be a string", "Put its value in double quotes.");
        }
        String text = value.stringValue().replace('\u00A0', ' ').strip();
        if (text.length() > LONGEST) {
            throw invalid(name, "is longer than " + LONGEST + " characters", "Check what was pasted into it.");
        }
        if (text.chars().anyMatch(Character::isISOControl)) {
            throw invalid(name, "holds a control character", "In JSON, write a backslash as \\\\, or use /.");
        }
        return text.isEmpty() ? null : text;
    }

    public String required(String name) {
        String text = text(name);
        if (text == null) {
            throw invalid(name, "is missing or empty", "Give it a value.");
        }
        return text;
    }

    public static IsletException invalid(String name, String fault, String hint) {
        return new IsletException(JobCode.INVALID_REQUEST, "The field " + name + " " + fault + ".").withHint(hint);
    }
}
