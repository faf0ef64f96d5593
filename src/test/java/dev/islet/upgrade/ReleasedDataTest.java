package dev.islet.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.GitServer;
import dev.islet.testing.Postgres;
import dev.islet.testing.Programs;
import dev.islet.testing.RunningIslet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** The service starts on what a release stored, as {@link ReleaseRecorder} saved it, and finds it whole. */
class ReleasedDataTest {
    private static final String RELEASES = "dev.islet.upgrade.ReleaseRecorder#releases";

    @TempDir
    Path dataDir;

    @TempDir
    Path noRepositories;

    @ParameterizedTest
    @MethodSource(RELEASES)
    void opensOnSqlite(Path release) throws Exception {
        restore(release.resolve("sqlite"), "jdbc:sqlite:" + dataDir.resolve("islet.db"));
        check(release.resolve("sqlite"), "");
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    @Tag("full")
    void opensOnPostgresql(Path release) throws Exception {
        String url = Postgres.shared().createDatabaseUrl();
        restore(release.resolve("postgresql"), url);
        check(release.resolve("postgresql"), url);
    }

    private void restore(Path saved, String url) throws Exception {
        Programs.run(saved, Map.of("DATA", dataDir.toString()), "tar xzf files.tgz -C \"$DATA\"");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(Files.readString(saved.resolve("database.sql")));
        }
    }

    private void check(Path saved, String databaseUrl) throws Exception {
        JsonNode recording = Json.parse(
                Files.readString(saved.resolve("recording.json")),
                Syntax.of("recording.json", CoreCode.INTERNAL_ERROR));
        try (GitServer host = GitServer.onPort(ReleaseRecorder.GIT_PORT, noRepositories);
                RunningIslet islet = RunningIslet.start(
                        "--islet.data-dir=" + dataDir,
                        "--islet.database.url=" + databaseUrl,
                        "--islet.retention.job-age=36500d",
                        "--islet.retention.artifact-age=36500d",
                        "--islet.retention.mirror-age=36500d")) {
            assertThat(recording.at("/idempotent/request").asString()).contains(host.url("shop"));
            assertSameAnswers(islet, recording.get("answers"));
            assertJobsGoOn(islet, recording);
            assertRepeatsAreKnown(islet, recording);
        }
    }

    private static void assertSameAnswers(RunningIslet islet, JsonNode answers) {
        assertThat(answers).isNotEmpty();
        SoftAssertions.assertSoftly(softly -> answers.properties()
                .forEach(answer -> assertHolds(
                        softly,
                        answer.getKey() + " ",
                        answer.getValue(),
                        ReleaseRecorder.answer(islet, answer.getKey()))));
    }

    /** Objects may have gained members. */
    private static void assertHolds(SoftAssertions softly, String where, JsonNode then, JsonNode now) {
        if (then.isObject() && now.isObject()) {
            then.properties()
                    .forEach(member -> assertHolds(
                            softly, where + "/" + member.getKey(), member.getValue(), now.path(member.getKey())));
        } else if (then.isArray() && now.isArray() && then.size() == now.size()) {
            for (int i = 0; i < then.size(); i++) {
                assertHolds(softly, where + "/" + i, then.get(i), now.get(i));
            }
        } else {
            softly.assertThat(now.toString()).as(where).isEqualTo(then.toString());
        }
    }

    /** The git host has lost the repository: the commit can only come from the mirror, and a branch from nowhere. */
    private static void assertJobsGoOn(RunningIslet islet, JsonNode recording) {
        JsonNode queued = islet.await(recording.get("queued").asString());
        assertThat(queued.get("status").asString()).as(queued.toString()).isEqualTo("succeeded");
        assertThat(queued.get("commit")).isEqualTo(recording.get("commit"));
        assertThat("sha256:"
                        + ReleaseRecorder.answer(
                                        islet, queued.at("/artifact/url").asString())
                                .get("sha256")
                                .asString())
                .isEqualTo(queued.at("/artifact/digest").asString());

        JsonNode interrupted = islet.await(recording.get("interrupted").asString());
        assertThat(interrupted.at("/error/code").asString()).isEqualTo("unknown-repository");
    }

    private static void assertRepeatsAreKnown(RunningIslet islet, JsonNode recording) {
        String request = recording.at("/idempotent/request").asString();
        assertThat(islet.post("/v1/jobs", request, "Idempotency-Key", ReleaseRecorder.IDEMPOTENCY_KEY)
                        .json()
                        .get("id"))
                .isEqualTo(recording.at("/idempotent/id"));
        islet.post("/v1/jobs", request.replace("@acme/api", "core"), "Idempotency-Key", ReleaseRecorder.IDEMPOTENCY_KEY)
                .problem(422, "idempotency-key-reused");

        JsonNode push = recording.get("push");
        JsonNode again = ReleaseRecorder.deliver(islet, push, push.get("secret").asString())
                .json();
        assertThat(again.path("outcome").asString()).as(again.toString()).isEqualTo("repeated");
        assertThat(again.get("jobs")).isEqualTo(push.get("jobs"));
        ReleaseRecorder.deliver(islet, push, "another secret").problem(403, "invalid-signature");
    }
}
