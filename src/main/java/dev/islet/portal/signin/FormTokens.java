package dev.islet.portal.signin;

import dev.islet.access.BrowserSessions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.DefaultCsrfToken;

/** CSRF tokens that need no memory on a node: derived from the session if there is one, else kept in a cookie. */
public final class FormTokens implements CsrfTokenRepository {
    private final CookieCsrfTokenRepository cookies = new CookieCsrfTokenRepository();
    private final BrowserSessions sessions;

    public FormTokens(BrowserSessions sessions) {
        this.sessions = sessions;
        cookies.setCookieName("islet_form");
        cookies.setCookieCustomizer(cookie -> cookie.sameSite("Lax"));
    }

    @Override
    public CsrfToken generateToken(HttpServletRequest request) {
        return cookies.generateToken(request);
    }

    @Override
    public void saveToken(@Nullable CsrfToken token, HttpServletRequest request, HttpServletResponse response) {
        cookies.saveToken(token, request, response);
    }

    @Override
    public @Nullable CsrfToken loadToken(HttpServletRequest request) {
        return sessions.formSecret(request)
                .<CsrfToken>map(secret -> new DefaultCsrfToken("X-XSRF-TOKEN", "_csrf", secret))
                .orElseGet(() -> cookies.loadToken(request));
    }
}
