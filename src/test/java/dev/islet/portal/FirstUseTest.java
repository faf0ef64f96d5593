package dev.islet.portal;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("full")
class FirstUseTest {
    @Test
    void theFirstVisitOffersTheExample() throws IOException {
        assumeTrue(Files.exists(Path.of(".git")), "The example is read from this clone");
        try (RunningIslet islet = RunningIslet.start();
                Visitor visitor = new Visitor(islet)) {
            visitor.open("/artifacts");
            visitor.sees("main", "Nothing yet");
            visitor.follow("New job");
            visitor.sees("main", "First time here?");
            visitor.follow("Jobs");
            visitor.audit();

            visitor.press("Try the example");

            visitor.seesSuccess();
            visitor.sees(".graph", "api", "catalog", "money");
            visitor.follow("Dependencies");
            visitor.field("Search third-party packages").fill("NODE hono");
            visitor.sees(".pager", "1 row");
            visitor.audit();
            visitor.follow("Why @hono/node-server");
            visitor.sees(".chains", "@shop/api", "@hono/node-server");
        }
    }
}
