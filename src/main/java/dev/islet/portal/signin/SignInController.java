package dev.islet.portal.signin;

import dev.islet.access.BrowserSessions;
import dev.islet.access.CurrentCaller;
import dev.islet.portal.PageRenderer;
import dev.islet.portal.PortalCode;
import dev.islet.portal.PortalLinks;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.problem.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Signing in with a token, and out. */
@Controller
public record SignInController(PageRenderer pages, BrowserSessions sessions, OidcSettings oidc) {
    public static final String PATH = "/sign-in";

    /** A link names one of these, and so can't put words of its own on the page. */
    enum Failure {
        TOKEN(
                "This server doesn't know that token.",
                "Check what you pasted. The operator makes tokens with \"islet token\"."),
        NO_RULE(
                "Your account has no access to this server.",
                "Ask the operator for a rule in islet.access.oidc that matches it."),
        PROVIDER(
                "The sign-in with the provider did not finish.",
                "Try again. If it persists, the service's log has the cause.");

        private final String message;
        private final String hint;

        Failure(String message, String hint) {
            this.message = message;
            this.hint = hint;
        }

        String href() {
            return PortalLinks.of(PATH, "failed", name());
        }

        Problem problem() {
            return Problem.of(PortalCode.SIGN_IN_FAILED, message).withHint(hint);
        }
    }

    @GetMapping(PATH)
    ResponseEntity<String> form(
            @RequestParam(defaultValue = "/") String next, @RequestParam(defaultValue = "") String failed) {
        if (CurrentCaller.find().isPresent()) {
            return PageRenderer.redirect(PortalLinks.local(next));
        }
        Optional<Failure> failure = Stream.of(Failure.values())
                .filter(one -> one.name().equals(failed))
                .findFirst();
        return page(next)
                .with("problem", failure.map(Failure::problem).orElse(null))
                .show();
    }

    @PostMapping(PATH)
    ResponseEntity<String> signIn(
            @RequestParam(defaultValue = "") String token,
            @RequestParam(defaultValue = "/") String next,
            HttpServletRequest request,
            HttpServletResponse response) {
        return sessions.signIn(BrowserSessions.Proof.ofToken(token), request, response)
                ? PageRenderer.redirect(PortalLinks.local(next))
                : page(next)
                        .failed(new IsletException(Failure.TOKEN.problem(), Fault.POLICY, null))
                        .show();
    }

    @PostMapping("/sign-out")
    ResponseEntity<String> signOut(HttpServletRequest request, HttpServletResponse response) {
        sessions.signOut(request, response);
        return PageRenderer.redirect(PATH);
    }

    private PageRenderer.Page page(String next) {
        return pages.page("signIn")
                .with("next", PortalLinks.local(next))
                .with("provider", oidc.name())
                .with(
                        "providerHref",
                        oidc.isSet() ? PortalLinks.of(OidcSignIn.START, "next", PortalLinks.local(next)) : null);
    }
}
