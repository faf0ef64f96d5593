package dev.islet.server;

import dev.islet.store.BlobStorage;
import dev.islet.store.Database;
import java.io.IOException;
import org.apache.commons.io.function.IORunnable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.observation.SecurityObservationSettings;

/** What readiness depends on. Liveness depends on neither: a restart brings no database back. */
@Configuration(proxyBeanMethods = false)
class MonitoringConfiguration {
    private static final Logger LOG = LoggerFactory.getLogger(MonitoringConfiguration.class);

    @Bean
    HealthIndicator databaseHealthIndicator(Database database) {
        return indicator(() -> database.value(Integer.class, "select 1 from job limit 1"));
    }

    @Bean
    HealthIndicator storageHealthIndicator(BlobStorage storage) {
        return indicator(storage::check);
    }

    /** Timing each security filter costs more than the filters do. */
    @Bean
    SecurityObservationSettings securityObservations() {
        return SecurityObservationSettings.noObservations();
    }

    private static HealthIndicator indicator(IORunnable check) {
        return () -> {
            try {
                check.run();
                return Health.up().build();
            } catch (IOException | RuntimeException e) {
                LOG.warn("Not ready: {}", e.toString());
                return Health.down().build();
            }
        };
    }
}
