package dev.islet.portal.signin;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The provider that people sign in with. What they may do comes from its rules in {@code islet.access.oidc}.
 *
 * @param clientSecret empty for a public client
 * @param name what the sign-in button calls it
 */
@ConfigurationProperties(prefix = "islet.portal.oidc", ignoreUnknownFields = false)
public record OidcSettings(
        @DefaultValue("") String issuer,
        @DefaultValue("") String clientId,
        @DefaultValue("") String clientSecret,
        @DefaultValue({"openid", "profile", "email"}) List<String> scopes,
        @DefaultValue("single sign-on") String name) {

    public boolean isSet() {
        return !issuer.isBlank() || !clientId.isBlank();
    }

    @Override
    public String toString() {
        return "OidcSettings[" + issuer + "]";
    }
}
