package dev.islet.access;

import dev.islet.registry.image.ImageSettings;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** Default bases, and what each repository may do with image registries. A misspelt name stops the start. */
@ConfigurationProperties(prefix = "islet.images", ignoreUnknownFields = false)
public record GivenImageSettings(
        @DefaultValue("") String registry,
        @DefaultValue("") String nodeBase,
        @DefaultValue("") String bunBase,
        @DefaultValue("") String siteBase,
        @DefaultValue List<Grant> grants) {
    public record Grant(
            @DefaultValue List<String> repositories,
            @DefaultValue List<String> pushTo,
            @DefaultValue List<String> privateBases) {}

    /** No grant allows everything in local mode, and nothing in shared mode. */
    ImageSettings toSettings(boolean shared) {
        List<ImageSettings.Grant> parsed = grants.stream()
                .map(grant -> new ImageSettings.Grant(
                        Misconfiguration.patterns(grant.repositories(), "islet.images.grants"),
                        grant.pushTo(),
                        grant.privateBases()))
                .toList();
        return new ImageSettings(
                registry.strip(),
                nodeBase.strip(),
                bunBase.strip(),
                siteBase.strip(),
                Optional.of(parsed).filter(all -> shared || !all.isEmpty()));
    }
}
