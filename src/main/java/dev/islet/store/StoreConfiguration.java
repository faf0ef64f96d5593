package dev.islet.store;

import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Chooses the database and the storage from the settings. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({DatabaseSettings.class, S3Settings.class})
class StoreConfiguration {
    @Bean
    DataDir dataDir(@Value("${islet.data-dir}") String path) {
        return DataDir.open(Path.of(path));
    }

    @Bean
    Database database(DatabaseSettings settings, DataDir dataDir) {
        return Database.open(settings, dataDir);
    }

    @Bean
    BlobStorage storage(S3Settings s3, DataDir dataDir) {
        return s3.bucket().isBlank() ? new DiskStorage(dataDir.root()) : new S3Storage(s3);
    }
}
