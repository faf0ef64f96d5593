package dev.islet.access;

import dev.islet.problem.IsletException;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.regex.Pattern;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Keeps web pages from driving a server in local mode, which has no token: a request must name this machine, against
 * DNS rebinding, and come from no other site.
 */
final class BrowserGuard extends OncePerRequestFilter {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d{1,5})?");

    private final FilterRefusals refusals;

    BrowserGuard(FilterRefusals refusals) {
        this.refusals = refusals;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String host = Objects.toString(request.getHeader("Host"), "");
        if (RouteKinds.isPush(request)) {
            chain.doFilter(request, response);
        } else if (!LOOPBACK.matcher(host).matches()) {
            refusals.send(
                    request,
                    response,
                    new IsletException(AccessCode.FOREIGN_HOST, "In local mode the Host header must name this machine.")
                            .withHint("Use localhost or 127.0.0.1, or set up shared mode to serve other names."));
        } else if (isFromAnotherSite(request, host)) {
            refusals.send(
                    request,
                    response,
                    new IsletException(
                                    AccessCode.FOREIGN_ORIGIN, "In local mode, pages of other sites can't use Islet.")
                            .withHint("Enter the address in the browser yourself, or use curl."));
        } else {
            request.setAttribute(CurrentCaller.LOCAL, true);
            chain.doFilter(request, response);
        }
    }

    private static boolean isFromAnotherSite(HttpServletRequest request, String host) {
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        // Under "Referrer-Policy: no-referrer", a page's own forms carry the origin "null".
        boolean ownForm = "null".equals(origin) && "same-origin".equals(site);
        if (origin != null && !ownForm && !origin.equalsIgnoreCase(request.getScheme() + "://" + host)) {
            return true;
        }
        // An image or a script has no Origin. A link to one of the portal's pages may be followed, unless it has a
        // query, which could name a repository to fetch.
        boolean followedLink = RouteKinds.onlyReads(request)
                && !RouteKinds.isApi(request)
                && request.getQueryString() == null
                && "document".equals(request.getHeader("Sec-Fetch-Dest"));
        return ("cross-site".equals(site) || "same-site".equals(site)) && !followedLink;
    }
}
