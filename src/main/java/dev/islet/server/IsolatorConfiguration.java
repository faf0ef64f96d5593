package dev.islet.server;

import com.sun.management.OperatingSystemMXBean;
import dev.islet.access.AccessControl;
import dev.islet.action.BuildGrant;
import dev.islet.action.sandbox.Bubblewrap;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.build.BuildLimits;
import dev.islet.build.BuildSettings;
import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.job.BuildGrants;
import dev.islet.net.CredentialStore;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.UrlPattern;
import dev.islet.pipeline.Pipeline;
import dev.islet.problem.Limits;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.store.BlobStorage;
import dev.islet.store.BucketBuildCache;
import dev.islet.store.DataDir;
import dev.islet.store.Database;
import dev.islet.store.S3Settings;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.unit.DataSize;

/** Binds the settings of the isolator and of builds, which know no Spring. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({IsolatorConfiguration.GivenLimits.class, IsolatorConfiguration.GivenBuild.class})
class IsolatorConfiguration {
    /** What is absent keeps the default of {@link Limits}, {@link BuildLimits} or {@link BuildSettings}. */
    @ConfigurationProperties("islet.limits")
    record GivenLimits(
            Optional<DataSize> lockfileSize,
            Optional<DataSize> manifestSize,
            Optional<Integer> nesting,
            Optional<Integer> workspacePackages,
            Optional<DataSize> artifactSize,
            Optional<Integer> artifactFiles,
            Optional<Duration> buildTime,
            Optional<DataSize> buildMemory,
            Optional<Integer> buildProcesses,
            Optional<DataSize> buildDisk) {}

    @ConfigurationProperties(prefix = "islet.build", ignoreUnknownFields = false)
    record GivenBuild(
            Optional<String> toolsDir,
            Optional<BuildSettings.Sandboxing> sandbox,
            boolean network,
            @DefaultValue Map<String, String> environment,
            @DefaultValue List<String> readablePaths,
            @DefaultValue List<GivenGrant> grants) {}

    record GivenGrant(
            @DefaultValue List<String> repositories,
            @DefaultValue Map<String, String> secrets,
            @DefaultValue Set<String> allowInArtifact,
            boolean network) {
        @Override
        public String toString() {
            return "Grant" + repositories;
        }
    }

    @Bean
    BuildGrants buildGrants(GivenBuild given) {
        try {
            return new BuildGrants(given.grants().stream()
                    .map(grant -> Map.entry(
                            UrlPattern.parseAll(grant.repositories()),
                            new BuildGrant(grant.secrets(), grant.allowInArtifact(), grant.network())))
                    .toList());
        } catch (IllegalArgumentException e) {
            throw new FailureAnalyzedException(String.valueOf(e.getMessage()), "Mend islet.build.grants.");
        }
    }

    @Bean
    Clock clock() {
        return Clock.systemUTC();
    }

    @Bean
    Limits limits(GivenLimits given) {
        Limits defaults = Limits.DEFAULT;
        return new Limits(
                given.lockfileSize().map(DataSize::toBytes).orElse(defaults.lockfileSize()),
                given.manifestSize().map(DataSize::toBytes).orElse(defaults.manifestSize()),
                given.nesting().orElse(defaults.nesting()),
                given.workspacePackages().orElse(defaults.workspacePackages()),
                given.artifactSize().map(DataSize::toBytes).orElse(defaults.artifactSize()),
                given.artifactFiles().orElse(defaults.artifactFiles()));
    }

    @Bean
    ContentCache contentCache() {
        return ContentCache.ofBytes(Math.min(Runtime.getRuntime().maxMemory() / 4, 1L << 30));
    }

    @Bean
    BuildSettings buildSettings(GivenBuild given, GivenLimits limits, DataDir dataDir, AccessControl access) {
        BuildSettings local = BuildSettings.in(dataDir.root().resolve("build"));
        return new BuildSettings(
                local.dir(),
                given.toolsDir().map(IsolatorConfiguration::absolute).orElse(local.toolsDir()),
                given.sandbox().orElse(access.isShared() ? BuildSettings.Sandboxing.REQUIRED : local.sandbox()),
                given.network(),
                given.environment(),
                given.readablePaths().stream()
                        .map(IsolatorConfiguration::absolute)
                        .toList(),
                limits.buildTime().orElse(local.timeLimit()),
                buildLimits(limits));
    }

    private static BuildLimits buildLimits(GivenLimits given) {
        BuildLimits defaults = BuildLimits.forMachineWith(
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize());
        return new BuildLimits(
                given.buildMemory().map(DataSize::toBytes).orElse(defaults.memory()),
                given.buildProcesses().orElse(defaults.processes()),
                given.buildDisk().map(DataSize::toBytes).orElse(defaults.disk()));
    }

    @Bean
    Isolator isolator(Limits limits, ContentCache cache) {
        return new Isolator(limits, cache);
    }

    @Bean
    NpmRegistry npmRegistry(OutboundPolicy policy, CredentialStore credentials) {
        return new NpmRegistry(NpmConfig.ofOperator(), policy, credentials);
    }

    @Bean
    BuildHost buildHost(
            NpmRegistry registry,
            BuildSettings settings,
            Database database,
            S3Settings s3,
            BlobStorage storage,
            Clock clock) {
        BuildHost host = BuildHost.of(settings, registry, Bubblewrap.COMMAND);
        return database.isShared() && !s3.bucket().isBlank()
                ? host.sharingThrough(new BucketBuildCache(database, storage, clock))
                : host;
    }

    @Bean
    Pipeline pipeline(Isolator isolator, BuildHost host, ImageRegistries images) {
        return new Pipeline(isolator, host.registry(), host, images);
    }

    private static Path absolute(String path) {
        return Path.of(path).toAbsolutePath().normalize();
    }
}
