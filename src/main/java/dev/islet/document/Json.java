package dev.islet.document;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads JSON into ordered trees. It avoids Jackson's mapper, which is slow to start on the command line. */
public final class Json {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final JsonFactory STRICT = factory(false);
    private static final JsonFactory WITH_COMMENTS = factory(true);

    private Json() {}

    private static JsonFactory factory(boolean lenient) {
        return JsonFactory.builder()
                .configure(JsonReadFeature.ALLOW_JAVA_COMMENTS, lenient)
                .configure(JsonReadFeature.ALLOW_TRAILING_COMMA, lenient)
                .disable(JsonFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(Integer.MAX_VALUE)
                        .build())
                .build();
    }

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array(Collection<String> values) {
        ArrayNode array = NODES.arrayNode();
        values.forEach(array::add);
        return array;
    }

    public static JsonNode parse(String text, Syntax syntax) {
        return parse(STRICT, text, syntax);
    }

    /** Allows comments and trailing commas, as tsconfig.json, rush.json and bun.lock do. */
    public static JsonNode parseWithComments(String text, Syntax syntax) {
        return parse(WITH_COMMENTS, text, syntax);
    }

    /** JSON5, but for its hexadecimal numbers and strings over several lines. */
    static JsonNode parseJson5(String text, Syntax syntax) {
        JsonFactory factory = WITH_COMMENTS
                .rebuild()
                .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
                .build();
        return parse(factory, text, syntax);
    }

    private static JsonNode parse(JsonFactory factory, String text, Syntax syntax) {
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), text)) {
            if (parser.nextToken() == null) {
                throw syntax.error("it is empty", 1);
            }
            JsonNode value = value(parser, syntax, 1);
            if (parser.nextToken() != null) {
                throw syntax.error(
                        "there is more after the end of the JSON value",
                        parser.currentLocation().getLineNr());
            }
            return value;
        } catch (JacksonException e) {
            String reason = e.getOriginalMessage().replaceAll(" ?\\([^()]*(Feature|Source:)[^()]*\\)|: enable `.*", "");
            throw syntax.error(
                    reason, e.getLocation() == null ? 1 : e.getLocation().getLineNr());
        }
    }

    private static JsonNode value(JsonParser parser, Syntax syntax, int depth) {
        JsonToken token = parser.currentToken();
        if (token.isStructStart()) {
            syntax.requireDepth(depth);
        }
        return switch (token) {
            case START_OBJECT -> {
                ObjectNode object = object();
                for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                    parser.nextToken();
                    object.set(name, value(parser, syntax, depth + 1));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(value(parser, syntax, depth + 1));
                }
                yield array;
            }
            case VALUE_STRING -> NODES.stringNode(parser.getString());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getString(), syntax);
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(token == JsonToken.VALUE_TRUE);
            default -> NODES.nullNode();
        };
    }

    static JsonNode number(String text, Syntax syntax) {
        try {
            return text.length() < 10 && text.chars().allMatch(Character::isDigit)
                    ? NODES.numberNode(Integer.parseInt(text))
                    : NODES.numberNode(new java.math.BigDecimal(text));
        } catch (NumberFormatException e) {
            throw syntax.error("the number " + text + " is out of range", 1);
        }
    }

    /** A scalar's text; the empty string for anything missing, null or nested. */
    public static String text(JsonNode node) {
        return node.isValueNode() && !node.isNull() ? node.asString() : "";
    }

    public static boolean isTrue(JsonNode node) {
        return text(node).equals("true");
    }

    /** The scalars of an array, or a lone scalar as a list of one. */
    public static List<String> strings(JsonNode node) {
        Stream<JsonNode> values = node.isArray() ? node.valueStream() : Stream.of(node);
        return values.filter(value -> value.isValueNode() && !value.isNull())
                .map(Json::text)
                .toList();
    }

    /** Every string in a value, at any depth. */
    public static List<String> leaves(JsonNode node) {
        return node.isString()
                ? List.of(node.stringValue())
                : node.valueStream().flatMap(child -> leaves(child).stream()).toList();
    }

    /** An object's members as text, in order; empty for anything else. */
    public static Map<String, String> stringMap(JsonNode node) {
        Map<String, String> map = new LinkedHashMap<>();
        node.properties().forEach(member -> map.put(member.getKey(), text(member.getValue())));
        return map;
    }

    public static ObjectNode object(Map<String, String> members) {
        ObjectNode object = object();
        members.forEach(object::put);
        return object;
    }

    /** A copy of an object that shares its members; an empty object for anything else. */
    public static ObjectNode shallowCopy(JsonNode node) {
        return filter(node, name -> true);
    }

    public static ObjectNode filter(JsonNode node, Predicate<String> keep) {
        ObjectNode copy = object();
        for (Map.Entry<String, JsonNode> member : node.properties()) {
            if (keep.test(member.getKey())) {
                copy.set(member.getKey(), member.getValue());
            }
        }
        return copy;
    }

    public static ObjectNode sorted(JsonNode node) {
        ObjectNode copy = object();
        new TreeSet<>(node.propertyNames()).forEach(name -> copy.set(name, node.get(name)));
        return copy;
    }

    /** Narrows a member to some of its own, and removes it if none is left. The old value, which may be shared, is unchanged. */
    public static void retain(ObjectNode object, String name, Predicate<String> keep) {
        setOrRemove(object, name, filter(object.path(name), keep));
    }

    /** Replaces a member, which may be shared or missing, with a copy that is open to change. */
    public static ObjectNode unshared(ObjectNode object, String name) {
        ObjectNode copy = shallowCopy(object.path(name));
        object.set(name, copy);
        return copy;
    }

    /** Sets a member, or removes it when the value is missing or an empty object or array. */
    public static void setOrRemove(ObjectNode object, String name, JsonNode value) {
        if (value.isMissingNode() || (value.isContainer() && value.isEmpty())) {
            object.remove(name);
        } else {
            object.set(name, value);
        }
    }
}
