package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.Limits;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/** Reads posted forms, within the limit of the API's request bodies. */
@Component
final class FormReader {
    private final long limit;

    FormReader(@Value("${islet.limits.request-size:64KB}") DataSize limit) {
        this.limit = limit.toBytes();
    }

    SubmittedForm read(HttpServletRequest request) {
        Map<String, String> values = new HashMap<>();
        request.getParameterMap().forEach((name, given) -> values.put(name, given[0]));
        if (values.values().stream()
                        .mapToLong(value -> value.getBytes(UTF_8).length)
                        .sum()
                > limit) {
            throw Limits.exceeded("The form", Limits.bytes(limit), "request-size");
        }
        return new SubmittedForm(values);
    }
}
