package dev.islet.javascript;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.SourceTree;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScannedModuleTest {
    private final MemoryTree tree = new MemoryTree();
    private final ContentCache cache = ContentCache.ofBytes(1 << 20);

    private Set<String> specifiersOf(SourceTree source, Entry file) {
        return ScannedModule.of(new Documents(source, Limits.DEFAULT, cache), file)
                .specifiers();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '%', quoteCharacter = '~', textBlock = """
            a.ts  % import type {A} from 'a'; export * from 'b'; import c = require('c') % [a, b, c]
            a.ts  % /// <reference path="../a.d.ts" />                                   % [../a.d.ts]
            a.js  % /** @type {import('a').A} */ f() /* import 'b' */ // require('c')    % [a]
            a.js  % require('./locales/' + name); require.resolve('a')                   % [./locales/, a]
            a.js  % path.resolve('../a'); Promise.resolve('b'); Buffer.from('c')         % [../a]
            a.js  % new URL('a.wasm', import.meta.url); new URL('b', base)               % [./a.wasm]
            a.vue % <p>a ` or /* here</p><script>import 'a'</script>                     % [a]
            a.md  % import 'a'                                                           % []
            """)
    void findsWhatACompilerMayLookUp(String name, String source, String specifiers) {
        tree.put(name, source);

        assertThat(new TreeSet<>(specifiersOf(tree, tree.find(name).orElseThrow())))
                .hasToString(specifiers);
    }

    @Test
    void aLatin1ByteHidesNoImport() {
        tree.put("a.ts", Entry.Kind.FILE, "// © Müller\nimport 'core';".getBytes(ISO_8859_1));

        assertThat(specifiersOf(tree, tree.find("a.ts").orElseThrow())).containsExactly("core");
    }

    @Test
    void aFailedReadIsPassedOnAndNotRemembered() {
        tree.put("a.ts", "import 'core';");
        Entry file = new Entry("a.ts", Entry.Kind.FILE, "id");
        IsletException failure = new IsletException(CoreCode.SUBMODULE_UNAVAILABLE, "The host is down.");
        SourceTree failing = (SourceTree) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {SourceTree.class}, (self, method, arguments) -> {
                    throw failure;
                });

        assertThatThrownBy(() -> specifiersOf(failing, file)).isSameAs(failure);
        assertThat(specifiersOf(tree, file)).containsExactly("core");
    }

    @Test
    void literalsAreWholeAndNotFromComments() {
        String source = "f('a', /'/) // 'b'\nf(`${root}/c/${g(`${d}`)}`, \"e f\")";

        assertThat(new SourceText(source).literals("a.js"))
                .extracting(literal -> source.substring(literal.start(), literal.end()))
                .containsExactly("'a'", "`${root}/c/${g(`${d}`)}`", "\"e f\"");
    }

    @Test
    void onlyACompilerTakesASourceForTheFileThatItBecomes() {
        assertThat(ModuleLoader.NODE.filesFor("a"))
                .containsSubsequence("a", "a.js", "a/index.js")
                .doesNotContain("a.ts");
        assertThat(ModuleLoader.COMPILING.spellingsOf("a.mjs")).containsSubsequence("a.mjs", "a.mts");
    }

    @ParameterizedTest
    @CsvSource({
        "src/a.test.ts, true",
        "src/__tests__/a.js, true",
        "../vite.config, true",
        ".storybook/a.js, true",
        "../src/contest.ts, false",
        "src/config.ts, false"
    })
    void knowsTestsAndConfigsByTheirPaths(String path, boolean forDevelopment) {
        assertThat(FileKind.isForDevelopment(path)).isEqualTo(forDevelopment);
    }
}
