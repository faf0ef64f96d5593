package dev.islet.isolate;

import static dev.islet.isolate.Monorepo.shop;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.ContentCache;
import dev.islet.isolate.plan.Isolator;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.Sha256;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One isolator sees commit after commit, and must never answer from a stale cache. */
class ResolutionCacheTest {
    private final Isolator isolator = new Isolator(Limits.DEFAULT, ContentCache.ofBytes(1 << 24));

    private PlannedArtifact isolate(Monorepo repo) {
        return PlannedArtifact.of(isolator, new WithIds(repo.tree()), "api");
    }

    @ParameterizedTest
    @EnumSource
    void aChangedSourceFileReusesTheLockfile(Family family) {
        PlannedArtifact first = isolate(shop(family));
        PlannedArtifact second =
                isolate(shop(family).file("apps/api/index.js", "changed").file("apps/api/new.js", ""));

        assertThat(second.plan().contents().dependencies())
                .isSameAs(first.plan().contents().dependencies());
        assertThat(second.text("index.js")).isEqualTo("changed");
    }

    @ParameterizedTest
    @EnumSource
    void everyOtherInputIsNoticed(Family family) {
        List<UnaryOperator<Monorepo>> changes = List.of(
                repo -> repo.published("mid@1.0.0", "leaf@2.0.0"),
                repo -> repo.with("packages/core", "{'description': 'new'}"),
                repo -> repo.with("", "{'engines': {'node': '22'}}"),
                repo -> repo.file(
                        family == Family.YARN_BERRY ? ".yarnrc.yml" : ".npmrc",
                        family == Family.YARN_BERRY ? "nodeLinker: pnp" : "fund=false"),
                repo -> repo.file("apps/api/packages/core/own.js", ""),
                repo -> repo.file(
                        "apps/api/isolate.config.json", "{\"forceNpm\": true, \"omitPackageManager\": true}"));

        for (UnaryOperator<Monorepo> change : changes) {
            Map<String, String> before = isolate(shop(family)).textsUnder("");
            Monorepo changed = change.apply(shop(family));

            assertThat(isolate(changed).textsUnder(""))
                    .isEqualTo(changed.isolate("api").textsUnder(""))
                    .isNotEqualTo(before);
        }
    }

    /** Names each file by its content, as git does. */
    private record WithIds(MemoryTree tree) implements SourceTree {
        private Entry withId(Entry entry) {
            String content = entry.isFolder() ? list(entry.path()).toString() : new String(tree.read(entry), UTF_8);
            return new Entry(entry.path(), entry.kind(), Sha256.of(content));
        }

        @Override
        public List<Entry> list(String folder) {
            return tree.list(folder).stream().map(this::withId).toList();
        }

        @Override
        public Optional<Entry> find(String path) {
            return tree.find(path).map(this::withId);
        }

        @Override
        public InputStream open(Entry entry) {
            return tree.open(entry);
        }

        @Override
        public long size(Entry entry) {
            return tree.size(entry);
        }
    }
}
