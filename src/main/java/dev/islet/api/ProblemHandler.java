package dev.islet.api;

import dev.islet.job.JobCode;
import dev.islet.job.run.FailureExplainer;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.stereotype.Controller;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;

/** Makes a problem of whatever a controller or a filter throws. */
@Controller
@ControllerAdvice
class ProblemHandler implements ErrorController {
    @ExceptionHandler(Exception.class)
    @Nullable
    ResponseEntity<byte[]> thrown(Exception failure, HttpServletResponse response) throws Exception {
        if (failure instanceof AsyncRequestNotUsableException) {
            return null; // The client has gone.
        }
        if (response.isCommitted()) {
            // Tomcat then drops the connection, so that half an archive can't pass for a whole one.
            throw failure;
        }
        response.setContentLengthLong(-1);
        return describe(failure);
    }

    @RequestMapping("/error")
    ResponseEntity<byte[]> forwarded(HttpServletRequest request) {
        if (request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable failure) {
            return describe(failure);
        }
        int status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code ? code : 404;
        return ProblemResponses.response(status, ProblemResponses.ofStatus(status), HttpHeaders.EMPTY);
    }

    private static ResponseEntity<byte[]> describe(Throwable failure) {
        if (failure instanceof MissingServletRequestParameterException missing) {
            return invalid("The query parameter " + missing.getParameterName() + " is missing.");
        }
        if (failure instanceof TypeMismatchException mismatch) {
            return invalid("The parameter " + mismatch.getPropertyName() + " has a value of the wrong kind.");
        }
        if (failure instanceof InvalidParameterException) {
            return invalid("The query isn't valid percent-encoded UTF-8.");
        }
        if (failure instanceof HttpMessageNotReadableException) {
            return invalid("The request's body can't be read.");
        }
        if (failure instanceof ErrorResponse refusal) {
            int status = refusal.getStatusCode().value();
            return ProblemResponses.response(status, ProblemResponses.ofStatus(status), refusal.getHeaders());
        }
        IsletException explained = FailureExplainer.explain(failure);
        return ProblemResponses.response(ProblemResponses.statusOf(explained), explained.problem(), HttpHeaders.EMPTY);
    }

    private static ResponseEntity<byte[]> invalid(String message) {
        Problem problem =
                Problem.of(JobCode.INVALID_REQUEST, message).withHint("GET /openapi.yaml describes each route.");
        return ProblemResponses.response(400, problem, HttpHeaders.EMPTY);
    }
}
