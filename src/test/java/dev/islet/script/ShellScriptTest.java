package dev.islet.script;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.script.ShellCommand.Operator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShellScriptTest {
    @ParameterizedTest
    @CsvSource(delimiter = '%', quoteCharacter = '~', textBlock = """
            a 'b c' "d && e" f\\ g                       % [[a, b c, d && e, f g]]
            a > log 2>&1; b < in # c                     % [[a], [b]]
            if test -d a; then b; else ! c; fi           % [[test, -d, a], [b], [c]]
            for f in a b; do cp $f out; done             % [[cp, $f, out]]
            cp $(ls a | head -1) `pwd`/b ${C:-d e}       % [[cp, $(ls a | head -1), `pwd`/b, ${C:-d e}]]
            echo if then                                 % [[echo, if, then]]
            a 'open $(b                                  % [[a, open $(b]]
            """)
    void findsTheWordsOfEachCommand(String line, String words) {
        assertThat(ShellScript.parse(line).commands().stream()
                        .map(ShellCommand::texts)
                        .toList())
                .hasToString(words);
    }

    @Test
    void tellsTheOperatorsApart() {
        assertThat(ShellScript.parse("a &&\r\n b || c | d & e \\\r\n f; g").commands())
                .extracting(ShellCommand::preceding)
                .containsExactly(
                        Operator.SEQUENCE,
                        Operator.AND,
                        Operator.OR,
                        Operator.PIPE,
                        Operator.BACKGROUND,
                        Operator.SEQUENCE);
    }

    @Test
    void onlyAnOutermostAndPartsSteps() {
        assertThat(ShellScript.parse("(cd a && b) && sh -c 'c && d' && if e && f; then g; fi && h $(i && j) || k")
                        .steps())
                .containsExactly("(cd a && b)", "sh -c 'c && d'", "if e && f; then g; fi", "h $(i && j) || k");
    }

    @Test
    void knowsWhatWritesAFile() {
        assertThat(ShellScript.parse("a > out; b >> out; c 2>&1; d > /dev/null; e < in")
                        .commands())
                .extracting(ShellCommand::writesFile)
                .containsExactly(true, true, false, false, false);
    }

    @Test
    void aSkippedCommandLeavesTheLinesShape() {
        assertThat(ShellScript.parse("if a; then A=1 b $(c) > out; fi && d")
                        .skipping(command -> command.program().equals("b")))
                .isEqualTo("if a; then true; fi && d");
    }

    @Test
    void mapsThePathsThatLeaveTheFolder() {
        assertThat(ShellScript.withPathsOutside(
                        "node --env-file=../.env '../a.js' b/../c $X", path -> path.substring(3)))
                .isEqualTo("node --env-file=./.env './a.js' b/../c $X");
    }
}
