package dev.islet.portal.signin;

import dev.islet.access.AccessSettings;
import dev.islet.access.BrowserSessions;
import dev.islet.access.IssuerDocuments;
import dev.islet.portal.PageRenderer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.oauth2.client.OAuth2LoginConfigurer;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrations;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizationRequestRedirectFilter;
import org.springframework.security.oauth2.client.web.OAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Sign-in by OIDC's authorization code flow. */
@Component
public final class OidcSignIn {
    static final String START = "/sign-in/with/oidc";

    private static final Logger LOG = LoggerFactory.getLogger(OidcSignIn.class);
    private static final String RETURN = "/sign-in/return";

    private final OidcSettings settings;
    private final BrowserSessions sessions;
    /** Found on first use, so that the service starts while the provider is down. */
    private final SingletonSupplier<ClientRegistration> registration = SingletonSupplier.of(this::discover);

    OidcSignIn(OidcSettings settings, AccessSettings access, BrowserSessions sessions) {
        this.settings = settings;
        this.sessions = sessions;
        boolean hasRules =
                access.oidc().stream().anyMatch(trusted -> trusted.issuer().equals(settings.issuer()));
        if (settings.isSet() && (!hasRules || settings.clientId().isBlank())) {
            throw new FailureAnalyzedException(
                    "islet.portal.oidc needs a client-id, and an issuer that has rules in islet.access.oidc.",
                    "Give both settings the same issuer, spelt exactly as the provider does.");
        }
    }

    public void configure(OAuth2LoginConfigurer<HttpSecurity> login) {
        login.loginPage(SignInController.PATH)
                .loginProcessingUrl(RETURN)
                .clientRegistrationRepository(id -> id.equals("oidc") ? registration.obtain() : null)
                .authorizedClientRepository(new NoProviderTokens())
                .authorizationEndpoint(
                        start -> start.baseUri("/sign-in/with").authorizationRequestRepository(new PendingSignIns()))
                .tokenEndpoint(tokens -> tokens.accessTokenResponseClient(ProviderCalls.tokens()))
                .userInfoEndpoint(users -> users.oidcUserService(ProviderCalls.users()))
                .successHandler(this::succeed)
                .failureHandler(OidcSignIn::fail)
                .withObjectPostProcessor(new ObjectPostProcessor<OAuth2AuthorizationRequestRedirectFilter>() {
                    @Override
                    public <F extends OAuth2AuthorizationRequestRedirectFilter> F postProcess(F filter) {
                        filter.setAuthenticationFailureHandler(OidcSignIn::fail);
                        return filter;
                    }
                });
    }

    private ClientRegistration discover() {
        Map<String, Object> provider;
        try {
            provider = JsonMapper.shared()
                    .convertValue(IssuerDocuments.settingsOf(settings.issuer()), new TypeReference<>() {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!settings.issuer().equals(provider.get("issuer"))) {
            throw new IllegalStateException(
                    "The provider calls itself " + provider.get("issuer") + ", not " + settings.issuer());
        }
        return ClientRegistrations.fromOidcConfiguration(provider)
                .registrationId("oidc")
                .clientId(settings.clientId())
                .clientSecret(settings.clientSecret())
                .clientAuthenticationMethod(
                        settings.clientSecret().isEmpty()
                                ? ClientAuthenticationMethod.NONE
                                : ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
                .scope(Stream.concat(Stream.of("openid"), settings.scopes().stream())
                        .distinct()
                        .toList())
                .redirectUri("{baseUrl}" + RETURN)
                .build();
    }

    private void succeed(HttpServletRequest request, HttpServletResponse response, Authentication user) {
        boolean admitted = user.getPrincipal() instanceof OidcUser known
                && sessions.signIn(
                        BrowserSessions.Proof.ofClaims(settings.issuer(), known.getClaims()), request, response);
        PageRenderer.redirect(
                response, admitted ? PendingSignIns.next(request) : SignInController.Failure.NO_RULE.href());
    }

    private static void fail(HttpServletRequest request, HttpServletResponse response, Exception cause) {
        LOG.warn(
                "A sign-in by OIDC failed: {}",
                String.valueOf(cause.getMessage()).replaceAll("\\p{Cntrl}", " "));
        PageRenderer.redirect(response, SignInController.Failure.PROVIDER.href());
    }

    /** Islet never calls the provider for a user, so it keeps none of the provider's tokens. */
    private static final class NoProviderTokens implements OAuth2AuthorizedClientRepository {
        @Override
        @SuppressWarnings("TypeParameterUnusedInFormals")
        public <T extends OAuth2AuthorizedClient> @Nullable T loadAuthorizedClient(
                String id, Authentication user, HttpServletRequest request) {
            return null;
        }

        @Override
        public void saveAuthorizedClient(
                OAuth2AuthorizedClient client,
                Authentication user,
                HttpServletRequest request,
                HttpServletResponse response) {}

        @Override
        public void removeAuthorizedClient(
                String id, Authentication user, HttpServletRequest request, HttpServletResponse response) {}
    }
}
