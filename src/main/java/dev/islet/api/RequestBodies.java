package dev.islet.api;

import static java.util.Objects.requireNonNull;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.job.JobCode;
import dev.islet.job.RequestFields;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.problem.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.regex.Pattern;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.node.ObjectNode;

/** Reads a JSON body within the limit, however an editor or a shell saved it. */
@Component
public final class RequestBodies {
    private static final String WHAT = "The request's body";
    private static final Pattern JSON_TYPE = Pattern.compile("(?i)\\s*application/([\\w.-]+\\+)?json\\s*(;.*)?");

    private final int limit;
    private final Syntax syntax;

    RequestBodies(@Value("${islet.limits.request-size:64KB}") DataSize limit, Limits limits) {
        this.limit = Math.toIntExact(limit.toBytes());
        this.syntax = new Syntax(
                WHAT,
                JobCode.INVALID_REQUEST,
                "Send one JSON object. Check how your shell treats its quotes.",
                limits.nesting());
    }

    public ObjectNode json(HttpServletRequest request) {
        if (!JSON_TYPE.matcher(String.valueOf(request.getContentType())).matches()) {
            throw new IsletException(ProblemResponses.ofStatus(415), Fault.INPUT, null);
        }
        byte[] bytes = read(request);
        try {
            return syntax.requireObject(Json.parseWithComments(Text.decode(bytes, WHAT), syntax));
        } catch (IsletException e) {
            // The parsers speak of files, and a body is none.
            Problem problem = e.problem();
            throw new IsletException(
                    new Problem(problem.code(), problem.message(), problem.hint(), null, problem.line()),
                    e.fault(),
                    null);
        }
    }

    /** A query's parameters, read like a body's fields. */
    static RequestFields query(HttpServletRequest request, String... known) {
        ObjectNode parameters = Json.object();
        request.getParameterMap().forEach((name, values) -> {
            if (values.length > 1) {
                throw new IsletException(JobCode.INVALID_REQUEST, "The parameter " + name + " is given more than once.")
                        .withHint("Give it one value.");
            }
            parameters.put(name, values[0]);
        });
        return new RequestFields(parameters, known);
    }

    private byte[] read(HttpServletRequest request) {
        try {
            if (request.getContentLengthLong() <= limit) {
                byte[] bytes = request.getInputStream().readNBytes(limit + 1);
                if (bytes.length <= limit) {
                    return bytes;
                }
            }
        } catch (IOException e) {
            throw new IsletException(JobCode.INVALID_REQUEST, WHAT + " ended early.", e).withHint("Send it again.");
        }
        throw tooLarge(WHAT, limit, "request-size");
    }

    /** Worded as any other limit, under the code that answers 413. */
    public static IsletException tooLarge(String what, long limit, String setting) {
        Problem problem = Limits.exceeded(what, Limits.bytes(limit), setting).problem();
        return new IsletException(JobCode.REQUEST_TOO_LARGE, problem.message())
                .withHint(requireNonNull(problem.hint()));
    }
}
