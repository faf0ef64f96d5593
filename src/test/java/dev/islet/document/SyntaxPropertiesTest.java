package dev.islet.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.manager.yarn.YarnSyntax;
import dev.islet.problem.CoreCode;
import dev.islet.testing.Mutations;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

class SyntaxPropertiesTest {
    private static final Syntax SYNTAX = Syntax.of("sample", CoreCode.INVALID_CONFIG);
    private static final String LOCKFILE = """
            ---
            a: '9.0'
            ---
            importers:

              # a comment
              .: {}
              '@x/y@1.0.0(z@2)':
                resolution: {integrity: sha512-a+/==, tarball: http://example.com/a, n: 1.10}
                os: [linux, '!win32', "x y"]
                note: it's 'here'
                peers:
                  - '@a/b''c'
                  - d
                optional: true
            """;

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.oneOf(
                Arbitraries.strings()
                        .withChars("ab1.0:-#'\" \\,[]{}@*&!|>%?~\n\té\u0085\u2028")
                        .ofMaxLength(8),
                Arbitraries.of(
                        "true",
                        "null",
                        "1.10",
                        "1e3",
                        "0x1F",
                        "2026-01-01",
                        "<<",
                        "---",
                        "...",
                        "😀",
                        "k".repeat(1100)));
    }

    @Provide
    Arbitrary<ObjectNode> documents() {
        Arbitrary<JsonNode> scalars = Arbitraries.oneOf(
                texts().map(JsonNodeFactory.instance::stringNode),
                Arbitraries.of(true, false).map(JsonNodeFactory.instance::booleanNode),
                Arbitraries.integers().between(0, 99).map(JsonNodeFactory.instance::numberNode));
        return objectsOf(Arbitraries.recursive(
                () -> scalars,
                inner -> Arbitraries.oneOf(
                        scalars,
                        objectsOf(inner),
                        scalars.list()
                                .ofMaxSize(3)
                                .map(list ->
                                        JsonNodeFactory.instance.arrayNode().addAll(list))),
                3));
    }

    private Arbitrary<ObjectNode> objectsOf(Arbitrary<JsonNode> values) {
        return Arbitraries.maps(texts(), values)
                .ofMaxSize(3)
                .map(members -> Json.object().setAll(members));
    }

    @Property(tries = 500, seed = "1")
    void yamlParsesAsItWasWritten(@ForAll("documents") ObjectNode document) {
        String text = YamlWriter.write(document, Set.of("a", "b"), Set.of("a"));

        assertThat(Yaml.parse(text, SYNTAX)).isEqualTo(document);
        assertThat(Yaml.parseFully(text, SYNTAX)).containsExactly(document);
    }

    @Property(tries = 500, seed = "2")
    void jsonParsesAsItWasWritten(@ForAll("documents") ObjectNode document) {
        assertThat(Json.parse(JsonWriter.pretty(document), SYNTAX)).isEqualTo(document);
        assertThat(Json.parse(JsonWriter.compact(document), SYNTAX)).isEqualTo(document);
    }

    @Property(tries = 500, seed = "3")
    void yarnSyntaxParsesAsItWasWritten(
            @ForAll("texts") String pattern, @ForAll("texts") String key, @ForAll("texts") String value) {
        ObjectNode entry = Json.object().put("version", value);
        entry.putObject("dependencies").put(key, value);
        SortedMap<String, ObjectNode> entries = new TreeMap<>(Map.of(pattern, entry, pattern + "@2", entry));

        assertThat(YarnSyntax.parse(YarnSyntax.write(entries), SYNTAX)).isEqualTo(entries);
    }

    @Property(tries = 5000, seed = "4")
    void theQuickYamlReaderAgreesWithTheFullOneOrGivesUp(@ForAll long seed) {
        String text = Mutations.of(LOCKFILE, seed);

        PlainYaml.parseAll(text, SYNTAX)
                .ifPresent(quick -> assertThat(quick).as(text).isEqualTo(Yaml.parseFully(text, SYNTAX)));
    }

    @Test
    void theQuickYamlReaderTakesWhatPnpmWrites() {
        assertThat(PlainYaml.parseAll(LOCKFILE, SYNTAX)).contains(Yaml.parseFully(LOCKFILE, SYNTAX));
    }

    @Test
    void aliasesAreExpandedWithinBounds() {
        String bomb = "a0: &a0 [x, x]\n"
                + IntStream.range(1, 40)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(Collectors.joining());

        assertThat(JsonWriter.compact(Yaml.parse("a: &x {b: 1}\nc:\n  <<: *x\n  d: 2\n", SYNTAX)
                        .path("c")))
                .isEqualTo("{\"b\":1,\"d\":2}");
        assertThatThrownBy(() -> Yaml.parse(bomb, SYNTAX)).hasMessageContaining("aliases expand");
    }
}
