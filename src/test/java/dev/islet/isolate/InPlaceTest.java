package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.source.MemoryTree;
import dev.islet.workspace.Family;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class InPlaceTest {
    @ParameterizedTest
    @EnumSource(Family.class)
    void everyPackageKeepsItsPathAndTheRootOnlyStartsTheTarget(Family family) {
        PlannedArtifact artifact = shop(family)
                .rootNeeds("dev:tool@1.0.0", "unused@1.0.0")
                .with("", "{'main': 'x.js', 'scripts': {'build': 'turbo build', 'postinstall': 'tool'}}")
                .with("apps/api", "{'scripts': {'start': 'node index.js', 'test': 'jest'}}")
                .file("README.md", "")
                .isolate("api", "'layout': 'in-place'");

        String start = "cd apps/api && " + family.command() + " run start";
        assertThat(artifact.paths())
                .contains("apps/api/index.js", "packages/core/index.js", family.lockfile())
                .doesNotContain("README.md", "apps/web/package.json");
        assertThat(artifact.scripts("")).containsExactly(Map.entry("start", start));
        assertThat(artifact.scripts("apps/api")).containsOnlyKeys("start");
        assertThat(artifact.start()).isEqualTo("server: " + start);
        assertThat(artifact.edges()).isEqualTo(shop(family).isolate("api").edges());
        assertThat(artifact.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "express.static(path.join(__dirname, '../web/dist'))             # apps/web/dist",
                "resolve(import.meta.dirname, '..', '..', 'config', 'a.json')    # config/a.json",
                "dotenv.config({ path: '../../.env.defaults' })                  # .env.defaults",
                "readFileSync(`${__dirname}/../../config/${name}.json`)          # config",
                "new URL('../web/dist/', import.meta.url)                        # apps/web/dist",
                "dotenv.config({ path: '../../.env' })                           # ~~",
                "path.join(__dirname, '../..')                                   # ~~",
                "require('../../config/a.json')                                  # ~~",
                "__commonJS({ '../../config/a.json'(exports) {} })               # ~~",
                "log('see ../../config/a.json')                                  # ~~",
            })
    void aPathThatLeavesTheTargetIsFoundInItsCode(String code, String found) {
        MemoryTree tree = shop(Family.NPM)
                .with("apps/api", "{'scripts': {'start': 'node index.js'}}")
                .with("apps/web", "{'scripts': {'build': 'vite build'}}")
                .file(".gitignore", "dist\n.env\n")
                .file(".env.defaults", "")
                .file("config/a.json", "{}")
                .file("apps/api/index.js", code)
                .tree();
        Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.NONE);

        AssembledArtifact artifact = isolator.assemble(
                isolator.select(tree, "api", Options.NONE),
                BuiltTree.nothing(tree),
                Additions.NONE,
                releases -> Map.of());

        assertThat(String.join(",", artifact.program().pathsOutside())).isEqualTo(found);
    }
}
