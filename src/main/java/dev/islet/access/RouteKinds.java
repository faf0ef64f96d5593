package dev.islet.access;

import jakarta.servlet.http.HttpServletRequest;
import java.util.regex.Pattern;

/** The kinds of request that the guards tell apart, by the path as the servlet container has decoded it. */
final class RouteKinds {
    private static final Pattern API = Pattern.compile("/(v1|actuator)(/.*)?", Pattern.DOTALL);
    private static final Pattern PUSH = Pattern.compile("/v1/hooks/[\\w-]+/push");
    private static final Pattern HEALTH = Pattern.compile("/actuator/health(/liveness|/readiness)?");

    private RouteKinds() {}

    static boolean isApi(HttpServletRequest request) {
        return API.matcher(request.getServletPath()).matches();
    }

    /** A push event proves itself by its signature. */
    static boolean isPush(HttpServletRequest request) {
        return request.getMethod().equals("POST")
                && PUSH.matcher(request.getServletPath()).matches();
    }

    static boolean isHealth(HttpServletRequest request) {
        return HEALTH.matcher(request.getServletPath()).matches();
    }

    static boolean onlyReads(HttpServletRequest request) {
        return request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
    }
}
