package dev.islet.document;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * A quick reader for the narrow YAML that package managers write: block mappings, lists of scalars and one-line flow
 * collections. At anything else it gives up, and the full parser reads the file and reports its errors.
 * It saves two fifths of a job that meets a new pnpm-lock.yaml of a real monorepo.
 */
final class PlainYaml {
    private static final class Unusual extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unusual() {
            super(null, null, false, false);
        }
    }

    private static final String INDICATORS = "-?:,[]{}#&*!|>'\"%@` ";

    private final String text;
    private final Syntax syntax;
    /** Lockfiles repeat their keys and versions thousands of times. */
    private final Map<String, String> sharedKeys = new HashMap<>();

    private int at;
    private int lineEnd = -1;
    /** Of the current line; -1 at the end of a document. */
    private int indent;

    private PlainYaml(String text, Syntax syntax) {
        this.text = text;
        this.syntax = syntax;
    }

    static Optional<List<JsonNode>> parseAll(String text, Syntax syntax) {
        try {
            return Optional.of(new PlainYaml(text, syntax).documents());
        } catch (Unusual e) {
            return Optional.empty();
        }
    }

    private List<JsonNode> documents() {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            require(c >= ' ' ? c < 0x7F || (c >= 0xA0 && c < 0x2028) : c == '\n');
        }
        List<JsonNode> documents = new ArrayList<>();
        while (lineEnd < text.length()) {
            nextLine();
            if (indent >= 0) {
                documents.add(mapping(0, 1));
                require(indent < 0);
            }
        }
        return documents;
    }

    private void nextLine() {
        indent = -1;
        while (lineEnd < text.length()) {
            int start = lineEnd + 1;
            int feed = text.indexOf('\n', start);
            lineEnd = feed < 0 ? text.length() : feed;
            at = start;
            skipSpaces();
            if (lineEnd - start == 3 && text.startsWith("---", start)) {
                return;
            }
            if (at < lineEnd && text.charAt(at) != '#') {
                require(!text.startsWith("...", start));
                indent = at - start;
                return;
            }
        }
    }

    private ObjectNode mapping(int level, int depth) {
        require(depth <= syntax.nesting());
        ObjectNode mapping = Json.object();
        while (indent == level) {
            String key = key(false);
            JsonNode value;
            if (at < lineEnd) {
                value = restOfLine(depth);
            } else {
                nextLine();
                require(indent > level);
                value = text.startsWith("- ", at) ? sequence(indent, depth + 1) : mapping(indent, depth + 1);
            }
            require(mapping.replace(key, value) == null);
        }
        require(indent < level);
        return mapping;
    }

    private ArrayNode sequence(int level, int depth) {
        require(depth <= syntax.nesting());
        ArrayNode sequence = JsonNodeFactory.instance.arrayNode();
        while (indent == level) {
            require(text.startsWith("- ", at));
            at += 2;
            sequence.add(restOfLine(depth));
        }
        require(indent < level);
        return sequence;
    }

    private JsonNode restOfLine(int depth) {
        JsonNode value = value(false, depth + 1);
        require(at == lineEnd);
        nextLine();
        return value;
    }

    private String key(boolean inFlow) {
        int start = at;
        String key = isQuote(peek()) ? quoted() : unquoted(inFlow);
        require(peek() == ':' && at - start < 1000 && !key.equals("<<"));
        at++;
        require(at == lineEnd || peek() == ' ');
        skipSpaces();
        String shared = sharedKeys.putIfAbsent(key, key);
        return shared == null ? key : shared;
    }

    private JsonNode value(boolean inFlow, int depth) {
        char first = peek();
        if (isQuote(first)) {
            return JsonNodeFactory.instance.stringNode(quoted());
        }
        return first == '{' || first == '[' ? flow(first == '{', depth) : Yaml.plain(unquoted(inFlow), syntax);
    }

    private JsonNode flow(boolean isMapping, int depth) {
        require(depth <= syntax.nesting());
        JsonNode collection = isMapping ? Json.object() : JsonNodeFactory.instance.arrayNode();
        at++;
        while (peek() != (isMapping ? '}' : ']')) {
            if (!collection.isEmpty()) {
                require(text.startsWith(", ", at));
                at += 2;
            }
            if (collection instanceof ObjectNode mapping) {
                require(mapping.replace(key(true), value(true, depth + 1)) == null);
            } else {
                ((ArrayNode) collection).add(value(true, depth + 1));
            }
        }
        at++;
        return collection;
    }

    private String quoted() {
        char quote = text.charAt(at++);
        int start = at;
        while (peek() != quote || (quote == '\'' && text.startsWith("''", at))) {
            require(at < lineEnd && (quote == '\'' || peek() != '\\'));
            at += peek() == quote ? 2 : 1;
        }
        String content = text.substring(start, at++);
        return quote == '\'' ? content.replace("''", "'") : content;
    }

    private String unquoted(boolean inFlow) {
        int start = at;
        require(at < lineEnd && INDICATORS.indexOf(peek()) < 0);
        for (; at < lineEnd; at++) {
            char c = text.charAt(at);
            if (c == ':' && (at + 1 == lineEnd || text.charAt(at + 1) == ' ')) {
                break;
            }
            if (inFlow && (c == ',' || c == '}' || c == ']' || c == '{' || c == '[')) {
                require(text.charAt(at - 1) != ':');
                break;
            }
            require(c != '#' || text.charAt(at - 1) != ' ');
        }
        require(text.charAt(at - 1) != ' ');
        return text.substring(start, at);
    }

    private void skipSpaces() {
        while (peek() == ' ') {
            at++;
        }
    }

    private char peek() {
        return at < lineEnd ? text.charAt(at) : '\n';
    }

    private static boolean isQuote(char c) {
        return c == '\'' || c == '"';
    }

    private static void require(boolean usual) {
        if (!usual) {
            throw new Unusual();
        }
    }
}
