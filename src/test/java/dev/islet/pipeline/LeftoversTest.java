package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.testing.Programs;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a build that goes wrong leaves on the disk. */
@Tag("full")
class LeftoversTest extends BuildFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "process.exit(1)",
                "for (let i = 0; i < 45; i++) { fs.mkdirSync('d'.repeat(100)); process.chdir('d'.repeat(100)) }"
            })
    void isRemovedAndTheNextCommitBuilds(String ending) throws IOException {
        String fields = "`main`: `dist/index.js`, `scripts`: {`build`: `node src/index.js`}";
        String build = "const fs = require('fs'); fs.mkdirSync('dist'); fs.writeFileSync('dist/index.js', '');";
        repo.pack("app", fields, build + "fs.writeFileSync('large', '');" + ending)
                .lock();

        assertThat(bench.failure(repo.dir(), "@acme/app", "").code()).isEqualTo("build-failed");
        assertThat(Programs.run(bench.dir, Map.of(), "find data -name large -o -name 'dddddddddd*'"))
                .isEmpty();

        repo.pack("app", fields, build);
        assertThat(bench.unpack(repo.dir(), "@acme/app", "").resolve("dist/index.js"))
                .exists();
    }
}
