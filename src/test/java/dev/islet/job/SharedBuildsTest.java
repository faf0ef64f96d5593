package dev.islet.job;

import static dev.islet.testing.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.action.BuildJob;
import dev.islet.action.sandbox.BuildHost;
import dev.islet.archive.FileListing;
import dev.islet.build.Progress;
import dev.islet.isolate.Options;
import dev.islet.isolate.plan.Isolator;
import dev.islet.pipeline.Pipeline;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.source.DirectoryTree;
import dev.islet.store.BlobStorage;
import dev.islet.store.Database;
import dev.islet.testing.Backend;
import dev.islet.testing.Postgres;
import dev.islet.testing.Relay;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.S3Server;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Two nodes on one PostgreSQL and one bucket, and a build that writes random bytes. */
@Tag("full")
class SharedBuildsTest extends ServiceFixture {
    private static final String RANDOM = "node -p 'crypto.randomUUID()' > built.txt";

    private static Relay s3;
    private static RunningIslet first;
    private static RunningIslet second;

    @BeforeAll
    static void startNodes() throws IOException {
        s3 = new Relay(S3Server.shared().address());
        String[] args = Backend.cluster(Postgres.shared().address(), s3.address());
        first = RunningIslet.start(args);
        second = RunningIslet.start(args);
    }

    @AfterAll
    static void stopNodes() throws IOException {
        first.close();
        second.close();
        s3.close();
    }

    @BeforeEach
    void buildRandomly() {
        s3.restore();
        repo.commit("apps/api/isolate.config.json", """
                {"build": "always", "verify": false, "buildCommand": "cd apps/api && %s"}""".formatted(RANDOM));
    }

    @Test
    void anotherNodeBuildsNothingAndFollowsARefresh() {
        String old = digest(first.run(repo.request()));
        assertEachNodeReuses(old);

        String refreshed = digest(first.run(repo.request("options", "{\"refresh\": true}")));

        assertThat(refreshed).isNotEqualTo(old);
        assertEachNodeReuses(refreshed);
    }

    /** Any node may take a job, so unrelated commits follow until each has had one. */
    private void assertEachNodeReuses(String digest) {
        String made = "islet_cache_requests_total{cache=\"result\",result=\"miss\"}";
        for (RunningIslet node : List.of(first, second)) {
            double before = metric(node, made);
            eventually().until(() -> {
                repo.commit("packages/other/index.js", "// " + UUID.randomUUID());
                JsonNode job = node.run(repo.request());
                assertThat(digest(job)).isEqualTo(digest);
                assertThat(node.get(path(job) + "/log").text()).contains("Every build is cached.");
                return metric(node, made) > before;
            });
        }
    }

    @Test
    void ofTwoBuildsAtOnceTheFirstToEndStands() {
        Build faster = new Build();
        Build slower = new Build() {
            @Override
            public void log(String line) {
                super.log(line);
                if (line.startsWith("Building ") && faster.files.isEmpty()) {
                    faster.on(first);
                }
            }
        };

        assertThat(slower.on(second).files).isNotEmpty().isEqualTo(faster.files);
    }

    @Test
    void laterStepsBuildOnTheOutputThatStands() {
        repo.commit("apps/api/isolate.config.json", "{\"build\": \"always\", \"verify\": false}");
        repo.commit("packages/core/package.json", """
                {"name": "core", "version": "1.0.0", "main": "built.txt", "scripts": {"build": "%s"}}""".formatted(RANDOM));
        repo.commit("apps/api/package.json", """
                {"name": "@acme/api", "version": "1.0.0", "main": "index.js", "dependencies": {"core": "*"},
                 "scripts": {"build": "cat ../../packages/core/built.txt"}}""");
        Build faster = new Build() {
            @Override
            public boolean cancelled() {
                return log.stream().anyMatch(line -> line.startsWith("Building @acme/api"));
            }
        };
        Build slower = new Build() {
            @Override
            public void log(String line) {
                super.log(line);
                if (line.startsWith("Building core")) {
                    assertThatThrownBy(() -> faster.on(first)).hasMessageContaining("cancelled");
                }
            }
        };

        slower.on(second);

        String printed = slower.log.stream()
                .filter(line -> line.matches("[0-9a-f-]{36}"))
                .findFirst()
                .orElseThrow();
        assertThat(slower.texts).contains(printed + "\n");
    }

    @Test
    void theFirstUploadKeepsItsName() throws IOException {
        var cluster = first.bean(BuildHost.class).cluster().orElseThrow();
        Path file = Files.writeString(dir.resolve("upload"), "bytes");

        cluster.upload(repo.url(), file, "earlier");
        cluster.upload(repo.url(), file, "later");

        assertThat(cluster.find(repo.url()).orElseThrow().sha256()).isEqualTo("earlier");
    }

    @Test
    void aLostBucketCostsARebuildOnlyWhereThereIsNoCopy() {
        String files = new Build().on(first).files;
        s3.cut();

        assertThat(new Build().on(first).log)
                .contains("Every build is cached.")
                .noneMatch(line -> line.contains("cluster"));
        assertThat(new Build().on(second).log)
                .anyMatch(line -> line.startsWith("Building "))
                .filteredOn(line -> line.startsWith("Going on without the cluster's build cache"))
                .hasSize(1);

        s3.restore();
        assertThat(new Build().on(second).files).isEqualTo(files);
    }

    @Test
    void entriesThatAreCutShortAreBuiltAgainAndReplaced() throws IOException {
        String old = new Build().on(first).files;
        BlobStorage bucket = first.bean(BlobStorage.class);
        for (String object : objects()) {
            try (InputStream in = bucket.open(object, 0)) {
                bucket.put(object, Files.write(dir.resolve("short"), in.readNBytes(60)));
            }
        }

        Build again = new Build().on(second);

        assertThat(again.log).anyMatch(line -> line.contains("damaged"));
        assertThat(again.files).isNotEqualTo(old).isEqualTo(new Build().on(first).files);
    }

    @Test
    void whatIsUnusedOrTooMuchLeavesTheBucket() throws IOException {
        var cluster = first.bean(BuildHost.class).cluster().orElseThrow();
        Path file = Files.writeString(dir.resolve("upload"), "12345");
        for (String name : List.of("unused", "older", "newer")) {
            cluster.upload(name, file, name);
        }
        String object = cluster.find("unused").orElseThrow().object();
        first.bean(Database.class)
                .writes()
                .sql("update build_entry set used_at = 1")
                .update();
        cluster.markUsed(List.of("older", "newer"));

        first.bean(BuildHost.class).evict(Duration.ofDays(10_000), Long.MAX_VALUE);

        assertThat(first.bean(BlobStorage.class).sizeOf(object)).isEmpty();
        assertThat(objects()).hasSize(2);

        cluster.markUsed(List.of("newer"));
        cluster.evict(Instant.EPOCH, 9);

        assertThat(objects())
                .containsExactly(cluster.find("newer").orElseThrow().object());
    }

    private static List<String> objects() {
        return first.bean(Database.class)
                .writes()
                .sql("select object from build_entry where name is not null")
                .query(String.class)
                .list();
    }

    /** A node's pipeline on the working tree, past the queue and the store of results. */
    private class Build implements Progress {
        final List<String> log = new CopyOnWriteArrayList<>();
        String files = "";
        List<String> texts = List.of();

        Build on(RunningIslet node) {
            var selection = node.bean(Isolator.class)
                    .select(new DirectoryTree(repo.git().dir()), "@acme/api", Options.NONE);
            try (PreparedArtifact artifact = node.bean(Pipeline.class)
                    .run(selection, new BuildJob(repo.url(), this, true))
                    .orElseThrow()) {
                files = FileListing.hash(artifact.plan().files());
                texts = artifact.plan().files().stream()
                        .map(file -> new String(file.content().bytes(), UTF_8))
                        .toList();
            }
            return this;
        }

        @Override
        public void log(String line) {
            log.add(line);
        }

        @Override
        public void phase(String name) {}

        @Override
        public boolean cancelled() {
            return false;
        }
    }
}
