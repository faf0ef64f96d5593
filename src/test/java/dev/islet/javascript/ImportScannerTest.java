package dev.islet.javascript;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportScannerTest {
    private static String scan(String source, boolean typescript) {
        return ImportScanner.scan(source.replace("\\n", "\n"), typescript).references().stream()
                .map(reference -> reference.specifier() + " " + reference.certainty())
                .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "import a, { b as from } from 'a'; import 'b'; export * as c from `c` # a ALWAYS, b ALWAYS, c ALWAYS",
                "const { a } = __toESM(require('a')); export { a }                    # a ALWAYS",
                "const a = await import('a'); import('b'); import('c').catch(f)       # a ALWAYS, b LIKELY, c GUARDED",
                "function f() { return require('a') } const g = () => require('b')    # a LIKELY, b LIKELY",
                "try { require('a') } catch { require('b') }; require('c')            # a GUARDED, b GUARDED, c ALWAYS",
                "if (dev) require('a'); dev && require('b'); x = y ? require('c') : 0 # a GUARDED, b GUARDED, c GUARDED",
                "// require('a')\\n/* import 'b' */ f(`require('c') ${require('d')}`)   # d ALWAYS",
                "const r = /['`]/g; const n = 4 / 2; require('a')                     # a ALWAYS",
                "const p = <p>it's</p>\\nimport 'a'                                     # a ALWAYS",
                "require('a' + b); loader.require('c'); import.meta.url               # ~~",
                "new URL('./a.wasm', import.meta.url); new URL('/b', base)            # ./a.wasm GUARDED",
            })
    void tellsHowSureEachImportIs(String source, String expected) {
        assertThat(scan(source, false)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '~',
            value = {
                "import type { A } from 'a'; export type { B } from 'b'  # ~~",
                "import { A } from 'a'; let a: A.B                       # a LIKELY",
                "import { z } from 'a'; import B from 'b'; z.of(new B()) # a ALWAYS, b ALWAYS",
            })
    void anImportThatMayBeOnlyATypeIsNotSure(String source, String expected) {
        assertThat(scan(source, true)).isEqualTo(expected);
    }
}
