package dev.islet.api;

import dev.islet.document.Json;
import dev.islet.job.JobCode;
import dev.islet.job.JobJson;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** Errors as RFC 9457 problems, with the same fields as a job's error. */
public final class ProblemResponses {
    private static final String RETRY_AFTER_SECONDS = "5";

    private ProblemResponses() {}

    public static int statusOf(IsletException failure) {
        String code = failure.problem().code();
        return switch (code) {
            case "invalid-request", "unknown-field", "unknown-option", "invalid-option" -> 400;
            case "unauthenticated" -> 401;
            case "job-already-ended", "no-artifact", "cancelled" -> 409;
            case "artifact-expired" -> 410;
            case "request-too-large" -> 413;
            case "unsupported-media-type" -> 415;
            case "range-not-satisfiable" -> 416;
            case "queue-full" -> 429;
            case "job-not-found", "artifact-not-found", "hook-not-found", "route-not-found" -> 404;
            default -> statusOf(failure.fault());
        };
    }

    /** For a job that failed: the request itself was fine. */
    static int statusOf(Fault fault) {
        return switch (fault) {
            case INPUT, LIMIT -> 422;
            case POLICY -> 403;
            case UPSTREAM -> 502;
            case UNAVAILABLE -> 503;
            case INTERNAL -> 500;
        };
    }

    /** For a status that the servlet container or Spring chose, whose own text may not be fit to show. */
    static Problem ofStatus(int status) {
        return switch (status) {
            case 404 ->
                Problem.of(ApiCode.ROUTE_NOT_FOUND, "There is no such route.")
                        .withHint("GET /openapi.yaml lists them.");
            case 405 ->
                Problem.of(ApiCode.METHOD_NOT_ALLOWED, "This route doesn't take that method.")
                        .withHint("GET /openapi.yaml lists each route's methods.");
            case 415 ->
                Problem.of(ApiCode.UNSUPPORTED_MEDIA_TYPE, "The body must be JSON.")
                        .withHint("Send the header \"Content-Type: application/json\".");
            case 500 ->
                Problem.of(CoreCode.INTERNAL_ERROR, "Islet met a defect of its own.")
                        .withHint("Please report it, with the service's log.");
            default ->
                Problem.of(JobCode.INVALID_REQUEST, "The request was refused: " + title(status) + ".")
                        .withHint("Check its headers, and that the URL is percent-encoded.");
        };
    }

    static ResponseEntity<byte[]> response(int status, Problem problem, HttpHeaders headers) {
        ResponseEntity.BodyBuilder response = ResponseEntity.status(status).headers(headers);
        if (status == 429 || status == 503) {
            response.header(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
        }
        return response.contentType(MediaType.APPLICATION_PROBLEM_JSON).body(body(status, problem));
    }

    /** For filters, which run outside Spring MVC. */
    public static void write(HttpServletResponse response, int status, Problem problem) throws IOException {
        response.setStatus(status);
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.getOutputStream().write(body(status, problem));
    }

    private static byte[] body(int status, Problem problem) {
        return JsonReplies.bytes(Json.object()
                .put("type", "about:blank")
                .put("title", title(status))
                .put("status", status)
                .put("detail", problem.message())
                .setAll(JobJson.of(problem)));
    }

    private static String title(int status) {
        HttpStatus known = HttpStatus.resolve(status);
        return known == null ? "Error" : known.getReasonPhrase();
    }
}
