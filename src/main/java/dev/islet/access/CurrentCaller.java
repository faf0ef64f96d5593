package dev.islet.access;

import dev.islet.problem.IsletException;
import java.util.List;
import java.util.Optional;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Finds the caller of the request that this thread serves. */
public final class CurrentCaller {
    /** The request attribute by which local mode's guard vouches for a request. */
    static final String LOCAL = CurrentCaller.class.getName();

    private CurrentCaller() {}

    /** A caller as Spring Security holds one. */
    public static SecurityContext contextOf(Caller caller) {
        return new SecurityContextImpl(new PreAuthenticatedAuthenticationToken(caller, null, List.of()));
    }

    public static Optional<Caller> find() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        if (authentication != null && authentication.getPrincipal() instanceof Caller caller) {
            return Optional.of(caller);
        }
        return Optional.ofNullable(RequestContextHolder.getRequestAttributes())
                .filter(request -> request.getAttribute(LOCAL, RequestAttributes.SCOPE_REQUEST) != null)
                .map(request -> Caller.LOCAL);
    }

    static Caller current() {
        return find().orElseThrow(CurrentCaller::unauthenticated);
    }

    static IsletException unauthenticated() {
        return new IsletException(AccessCode.UNAUTHENTICATED, "This server needs a valid token.")
                .withHint(
                        "Send one as \"Authorization: Bearer TOKEN\". The operator makes tokens with \"islet token\".");
    }
}
