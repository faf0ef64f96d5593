package dev.islet.portal.signin;

import static java.util.Objects.requireNonNull;

import dev.islet.access.IssuerDocuments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenValidator;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.security.oauth2.core.user.DefaultOAuth2User;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderFactory;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/** Spring Security's calls to a sign-in provider, each with a deadline: its own clients would wait for a slow drip for ever. */
@Component
final class ProviderCalls implements JwtDecoderFactory<ClientRegistration> {
    static RestClientAuthorizationCodeTokenResponseClient tokens() {
        RestClientAuthorizationCodeTokenResponseClient client = new RestClientAuthorizationCodeTokenResponseClient();
        client.setRestClient(RestClient.builder()
                .requestFactory(requests())
                .configureMessageConverters(converters -> converters
                        .addCustomConverter(new FormHttpMessageConverter())
                        .addCustomConverter(new OAuth2AccessTokenResponseHttpMessageConverter()))
                .build());
        return client;
    }

    static OidcUserService users() {
        RestClient client = RestClient.builder().requestFactory(requests()).build();
        OidcUserService users = new OidcUserService();
        users.setOauth2UserService(request -> {
            try {
                Map<String, Object> claims = client.get()
                        .uri(URI.create(request.getClientRegistration()
                                .getProviderDetails()
                                .getUserInfoEndpoint()
                                .getUri()))
                        .headers(headers ->
                                headers.setBearerAuth(request.getAccessToken().getTokenValue()))
                        .retrieve()
                        .body(new ParameterizedTypeReference<>() {});
                return new DefaultOAuth2User(List.of(), requireNonNull(claims), "sub");
            } catch (RestClientException e) {
                throw new OAuth2AuthenticationException(new OAuth2Error("invalid_user_info_response"), e);
            }
        });
        return users;
    }

    /** This factory's timeout is for a whole answer. */
    private static JdkClientHttpRequestFactory requests() {
        JdkClientHttpRequestFactory requests = new JdkClientHttpRequestFactory(
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());
        requests.setReadTimeout(IssuerDocuments.TIMEOUT);
        return requests;
    }

    @Override
    public JwtDecoder createDecoder(ClientRegistration provider) {
        try {
            NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSource(IssuerDocuments.keysAt(
                            Objects.requireNonNull(provider.getProviderDetails().getJwkSetUri())))
                    .build();
            decoder.setJwtValidator(
                    JwtValidators.createDefaultWithValidators(List.of(new OidcIdTokenValidator(provider))));
            decoder.setClaimSetConverter(OidcIdTokenDecoderFactory.createDefaultClaimTypeConverter());
            return decoder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
