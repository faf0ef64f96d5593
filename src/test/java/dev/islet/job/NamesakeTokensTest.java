package dev.islet.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.access.BearerToken;
import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.RunningIslet;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NamesakeTokensTest extends ServiceFixture {
    private final List<BearerToken> tokens = List.of(BearerToken.generate(), BearerToken.generate());

    @Test
    void eachHasItsOwnIdempotencyKeysAndOlderKeysStillCount() {
        try (RunningIslet islet = RunningIslet.start(settings())) {
            JobRequest request =
                    JobRequest.parse(Json.parse(repo.request(), Syntax.of("A test", CoreCode.INTERNAL_ERROR)));
            String byName = islet.bean(JobService.class)
                    .submit(request, new JobSubmitter("ci", "old"))
                    .id();

            String first = islet.submit(repo.request(), headers(0, "1"));

            assertThat(islet.submit(repo.request("target", "core"), headers(1, "1")))
                    .isNotEqualTo(first);
            assertThat(islet.submit(repo.request(), headers(0, "1"))).isEqualTo(first);
            assertThat(islet.submit(repo.request(), headers(0, "old"))).isEqualTo(byName);
            assertThat(islet.submit(repo.request("target", "core"), headers(1, "old")))
                    .isNotEqualTo(byName);
        }
    }

    private String[] headers(int token, String key) {
        return new String[] {"Authorization", "Bearer " + tokens.get(token).secret(), "Idempotency-Key", key};
    }

    private String[] settings() {
        List<String> settings = new ArrayList<>(List.of("--islet.outbound.repositories=" + repo.url()));
        for (int i = 0; i < tokens.size(); i++) {
            String entry = "--islet.access.tokens[" + i + "].";
            settings.addAll(List.of(
                    entry + "name=ci",
                    entry + "permission=submit",
                    entry + "repositories=" + repo.url(),
                    entry + "hash=" + tokens.get(i).hash()));
        }
        return settings.toArray(String[]::new);
    }
}
