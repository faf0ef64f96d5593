package dev.islet.manager.bun;

import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.toml.TomlMapper;

/** Parses a bunfig.toml. Bun takes more than TOML 1.0: inline tables over several lines and, in older releases, bare keys such as {@code @acme}. */
final class Bunfig {
    private static final TomlMapper TOML = new TomlMapper();
    private static final String STRING = "(?s:\"\"\".*?\"\"\"|'''.*?''')|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'[^'\\n]*'";
    private static final Pattern TOKEN = Pattern.compile(
            STRING + "|(?<idle>#.*|,(?=(?:\\s++|#.*+)*+}))|(?<![\\w.\"'-])(?<key>[@.$][\\w-]+)(?= *=)|[{}\\n]");

    private Bunfig() {}

    static JsonNode parse(String text, String file) {
        try {
            return TOML.readTree(asStandard(text));
        } catch (JacksonException e) {
            throw Syntax.of(file, CoreCode.INVALID_CONFIG)
                    .error(
                            e.getOriginalMessage(),
                            e.getLocation() == null ? 1 : e.getLocation().getLineNr());
        }
    }

    /** Line ends move behind their inline table, so that later lines keep their numbers. */
    private static String asStandard(String text) {
        StringBuilder standard = new StringBuilder();
        Matcher token = TOKEN.matcher(text);
        int depth = 0;
        int lineEnds = 0;
        while (token.find()) {
            String next = token.group("idle") != null
                    ? ""
                    : token.group("key") != null ? '"' + token.group() + '"' : token.group();
            depth += next.equals("{") ? 1 : next.equals("}") ? -1 : 0;
            if (next.equals("\n")) {
                next = depth > 0 ? " " : "\n".repeat(lineEnds + 1);
                lineEnds = depth > 0 ? lineEnds + 1 : 0;
            }
            token.appendReplacement(standard, Matcher.quoteReplacement(next));
        }
        return token.appendTail(standard).toString();
    }
}
