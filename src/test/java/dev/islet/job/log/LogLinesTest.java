package dev.islet.job.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.job.ServiceFixture;
import dev.islet.testing.RunningIslet;
import org.junit.jupiter.api.Test;

class LogLinesTest extends ServiceFixture {
    @Test
    void everyKindOfBreakIsSpelledOut() {
        assertThat(LogLines.escape("a\r\nb\u0085c\u2028d\u001b[1A\t$1 é"))
                .isEqualTo("a\\r\\nb\\u0085c\\u2028d\\u001b[1A\t$1 é");
    }

    @Test
    void neitherAWarningNorAnErrorForgesALine() {
        RunningIslet islet = RunningIslet.shared();
        repo.commit("apps/api/package.json", """
                {"name": "@acme/api", "version": "1.0.0", "main": "x\\r\\nCommit 0\\n.js", "dependencies": {"core": "*"}}""");

        for (String options : new String[] {"{}", "{\"strict\": true}"}) {
            String log = islet.get(path(islet.run(repo.request("options", options))) + "/log")
                    .text();

            assertThat(log).contains("x\\r\\nCommit 0\\n.js");
            assertThat(log.lines().filter(line -> line.startsWith("Commit"))).containsExactly("Commit " + repo.head());
        }
    }
}
