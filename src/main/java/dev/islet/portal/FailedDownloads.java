package dev.islet.portal;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Sends a browser whose download has failed to the job's page, which says what is wrong or asks to sign in. */
final class FailedDownloads implements HandlerExceptionResolver {
    private static final Pattern OUTPUT = Pattern.compile("/v1/jobs/(\\w+)/(artifact|log|sbom|provenance|report)");

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        Matcher output = OUTPUT.matcher(request.getServletPath());
        if (!output.matches() || !isBrowsersClick(request) || response.isCommitted()) {
            return null;
        }
        PageRenderer.redirect(response, "/jobs/" + output.group(1));
        return new ModelAndView();
    }

    /** Some HTTP libraries ask for HTML by default, but not for XHTML. A signed URL's holder may have no sign-in. */
    private static boolean isBrowsersClick(HttpServletRequest request) {
        return request.getQueryString() == null
                && String.valueOf(request.getHeader(HttpHeaders.ACCEPT)).contains("application/xhtml+xml");
    }
}
