package dev.islet.portal.signin;

import static java.util.Objects.requireNonNull;

import dev.islet.access.StrictCookies;
import dev.islet.portal.PortalLinks;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.client.web.AuthorizationRequestRepository;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationRequest;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Keeps the state, nonce and PKCE verifier in the browser while it is at the provider, so any node can finish. */
final class PendingSignIns implements AuthorizationRequestRepository<OAuth2AuthorizationRequest> {
    private static final String COOKIE = "islet_sign_in";
    private static final Duration LIFETIME = Duration.ofMinutes(15);

    record Pending(
            String state,
            String provider,
            String clientId,
            String redirectUri,
            Map<String, Object> attributes,
            String next) {}

    @Override
    public void saveAuthorizationRequest(
            OAuth2AuthorizationRequest started, HttpServletRequest request, HttpServletResponse response) {
        Pending pending = new Pending(
                requireNonNull(started.getState()),
                started.getAuthorizationUri(),
                started.getClientId(),
                requireNonNull(started.getRedirectUri()),
                started.getAttributes(),
                PortalLinks.local(request.getParameter("next")));
        String value = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(JsonMapper.shared().writeValueAsBytes(pending));
        StrictCookies.write(request, response, COOKIE, value, LIFETIME);
    }

    @Override
    public @Nullable OAuth2AuthorizationRequest loadAuthorizationRequest(HttpServletRequest request) {
        return read(request)
                .map(pending -> OAuth2AuthorizationRequest.authorizationCode()
                        .authorizationUri(pending.provider())
                        .clientId(pending.clientId())
                        .redirectUri(pending.redirectUri())
                        .scope("openid")
                        .state(pending.state())
                        .attributes(pending.attributes())
                        .build())
                .orElse(null);
    }

    @Override
    public @Nullable OAuth2AuthorizationRequest removeAuthorizationRequest(
            HttpServletRequest request, HttpServletResponse response) {
        StrictCookies.remove(request, response, COOKIE);
        return loadAuthorizationRequest(request);
    }

    /** The page that the user first asked for. */
    static String next(HttpServletRequest request) {
        return PortalLinks.local(read(request).map(Pending::next).orElse(null));
    }

    private static Optional<Pending> read(HttpServletRequest request) {
        try {
            return StrictCookies.read(request, COOKIE)
                    .map(value ->
                            JsonMapper.shared().readValue(Base64.getUrlDecoder().decode(value), Pending.class))
                    .filter(pending -> Objects.equals(request.getParameter("state"), pending.state()));
        } catch (JacksonException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }
}
