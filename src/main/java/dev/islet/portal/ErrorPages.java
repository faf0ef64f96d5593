package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.api.ProblemResponses;
import dev.islet.job.run.FailureExplainer;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.ErrorResponse;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Makes a page of whatever the portal throws, and of an address that a browser gets wrong. The rest is the API's. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
record ErrorPages(PageRenderer pages) implements HandlerExceptionResolver {

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {

        boolean ours = handler instanceof HandlerMethod method
                ? method.getBeanType().getPackage().equals(ErrorPages.class.getPackage())
                : wantsPage(request) && !request.getServletPath().matches("(?s)/(v1|actuator)(/.*)?");
        if (!ours || response.isCommitted()) {
            return null;
        }
        if (failure instanceof ErrorResponse || failure instanceof InvalidParameterException) {
            return view(404, Problem.of(PortalCode.PAGE_NOT_FOUND, "There is no page at this address."));
        }
        IsletException explained = FailureExplainer.explain(failure);
        return view(ProblemResponses.statusOf(explained), explained.problem());
    }

    void formExpired(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Problem problem = Problem.of(
                        PortalCode.FORM_EXPIRED,
                        "This form is out of date, or came from another site. Nothing was changed.")
                .withHint("Go back, reload the page and send it again. Programs use the API below /v1.");
        if (wantsPage(request)) {
            write(response, 403, problem);
        } else {
            ProblemResponses.write(response, 403, problem);
        }
    }

    private static boolean wantsPage(HttpServletRequest request) {
        return String.valueOf(request.getHeader(HttpHeaders.ACCEPT)).contains("text/html");
    }

    private ModelAndView view(int status, Problem problem) {
        return new ModelAndView((model, request, response) -> write(response, status, problem));
    }

    private void write(HttpServletResponse response, int status, Problem problem) throws IOException {
        String html = pages.page("error")
                .with("status", status)
                .with("problem", problem)
                .html();
        response.setStatus(status);
        response.setContentType(PageRenderer.HTML.toString());
        response.getOutputStream().write(html.getBytes(UTF_8));
    }
}
