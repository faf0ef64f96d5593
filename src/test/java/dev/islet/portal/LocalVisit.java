package dev.islet.portal;

import dev.islet.testing.RunningIslet;
import dev.islet.testing.SmallMonorepo;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** A visitor to one service in local mode, and a new repository for each test. */
@Tag("full")
abstract class LocalVisit {
    static final RunningIslet ISLET = RunningIslet.untilExit();

    final Visitor visitor = new Visitor(ISLET);

    @TempDir
    Path dir;

    SmallMonorepo repo;

    @BeforeEach
    void makeRepository() {
        repo = SmallMonorepo.at(dir.resolve("shop"));
    }

    @AfterEach
    void leave() {
        visitor.close();
    }

    /** Runs a job for the repository, and gives the path of its page. */
    String jobPage(String... fields) {
        return "/jobs/" + ISLET.run(repo.request(fields)).get("id").asString();
    }
}
