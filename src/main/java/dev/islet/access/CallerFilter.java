package dev.islet.access;

import dev.islet.net.UrlPattern;
import dev.islet.problem.IsletException;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.web.filter.OncePerRequestFilter;

/** Works out who calls the API: by a signed URL, a bearer token, or, for reading only, the portal's session. */
final class CallerFilter extends OncePerRequestFilter {
    private static final String BEARER = "Bearer ";
    /** Its reach is set by the signature, which holds for one path. */
    private static final Caller LINK_HOLDER =
            new Caller("signed-url", List.of(new RepositoryGrant(Permission.READ, List.of(UrlPattern.ALL))));

    private final AccessControl access;
    private final SignedUrls signedUrls;
    private final FilterRefusals refusals;
    private final BrowserSessions sessions;
    private final RequestAttributeSecurityContextRepository requests = new RequestAttributeSecurityContextRepository();

    CallerFilter(AccessControl access, SignedUrls signedUrls, BrowserSessions sessions, FilterRefusals refusals) {
        this.sessions = sessions;
        this.refusals = refusals;
        this.access = access;
        this.signedUrls = signedUrls;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Optional<Caller> caller;
        try {
            caller = RouteKinds.isPush(request) ? Optional.empty() : identify(request);
        } catch (IsletException e) {
            refusals.send(request, response, e);
            return;
        }
        if (caller.isPresent()) {
            SecurityContext context = CurrentCaller.contextOf(caller.get());
            SecurityContextHolder.setContext(context);
            // A request that waits is dispatched again, on another thread.
            requests.saveContext(context, request, response);
        }
        chain.doFilter(request, response);
    }

    private Optional<Caller> identify(HttpServletRequest request) {
        String signature = RouteKinds.onlyReads(request) ? request.getParameter(SignedUrls.SIGNATURE) : null;
        if (signature != null) {
            String expires = Objects.toString(request.getParameter(SignedUrls.EXPIRES), "");
            if (!signedUrls.isValid(
                    request.getRequestURI().substring(request.getContextPath().length()), expires, signature)) {
                throw new IsletException(
                                AccessCode.INVALID_SIGNED_URL, "This URL has expired, or was changed after signing.")
                        .withHint("Ask for a new one with POST /v1/jobs/{id}/signed-url.");
            }
            return Optional.of(LINK_HOLDER);
        }
        if (!access.isShared()) {
            return Optional.of(Caller.LOCAL);
        }
        String header = request.getHeader("Authorization");
        if (header != null) {
            return header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                    ? access.byToken(header.substring(BEARER.length()))
                    : Optional.empty();
        }
        return RouteKinds.onlyReads(request) ? sessions.caller(request) : Optional.empty();
    }
}
