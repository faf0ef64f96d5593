package dev.islet.access;

import dev.islet.git.GitCounter;
import dev.islet.git.GitSettings;
import dev.islet.git.Mirrors;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundHttp;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.SecretMask;
import dev.islet.registry.image.DockerLogins;
import dev.islet.registry.image.ImageRegistries;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Puts git, callbacks and registries under the operator's policy. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(GivenImageSettings.class)
class OutboundConfiguration {
    private static final Duration CALLBACK_SILENCE = Duration.ofSeconds(15);

    @Bean
    CredentialStore credentials(OutboundSettings settings) {
        return settings.toCredentials();
    }

    @Bean
    Mirrors mirrors(OutboundSettings settings, CredentialStore credentials, AccessControl access) {
        return new Mirrors(new GitSettings(
                settings.dataDir().resolve("mirrors"),
                settings.limits().fetchSize().toBytes(),
                settings.limits().fetchTime(),
                policy(settings.outbound().repositories(), "islet.outbound.repositories", access),
                credentials,
                access::mayLink));
    }

    @Bean
    OutboundHttp callbackHttp(OutboundSettings settings, AccessControl access) {
        return new OutboundHttp(
                policy(settings.outbound().callbacks(), "islet.outbound.callbacks", access), CALLBACK_SILENCE);
    }

    /** For the registries that a repository names; the operator's own needs no entry. */
    @Bean
    OutboundPolicy registryPolicy(OutboundSettings settings, AccessControl access) {
        return policy(settings.outbound().registries(), "islet.outbound.registries", access);
    }

    @Bean
    ImageRegistries imageRegistries(
            OutboundSettings settings, GivenImageSettings images, CredentialStore credentials, AccessControl access) {
        return new ImageRegistries(
                images.toSettings(access.isShared()),
                policy(settings.outbound().images(), "islet.outbound.images", access),
                place -> credentials.tokenFor(place).or(() -> new DockerLogins(System.getenv()).inVariable(place)));
    }

    @Bean
    SecretMask secretMask(CredentialStore credentials) {
        return credentials.secretMask();
    }

    @Bean
    MeterBinder gitMetrics(Mirrors mirrors) {
        return registry -> {
            Gauge.builder("islet.git.mirrors", mirrors, Mirrors::count).register(registry);
            for (GitCounter counter : GitCounter.values()) {
                String name =
                        "islet.git." + counter.name().toLowerCase(Locale.ROOT).replace('_', '.');
                FunctionCounter.builder(name, mirrors, counted -> (double) counted.total(counter))
                        .register(registry);
            }
        };
    }

    /** An empty list allows everything in local mode, and nothing in shared mode. */
    private static OutboundPolicy policy(List<String> patterns, String setting, AccessControl access) {
        Misconfiguration.patterns(patterns, setting);
        return patterns.isEmpty() && !access.isShared()
                ? OutboundPolicy.open()
                : OutboundPolicy.allowing(patterns, setting);
    }
}
