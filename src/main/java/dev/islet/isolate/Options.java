package dev.islet.isolate;

import dev.islet.archive.Format;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.manager.Machine;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Suggestions;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A checked set of options. It holds only those that were given, so that one set can be laid over another. */
public final class Options {
    public static final Options NONE = new Options(new EnumMap<>(Option.class));

    private final Map<Option, JsonNode> given;

    private Options(Map<Option, JsonNode> given) {
        this.given = given;
    }

    /** Reads an object of options; a null or missing one is empty. */
    public static Options parse(JsonNode object) {
        if (!object.isObject() && !object.isNull() && !object.isMissingNode()) {
            throw new IsletException(CoreCode.INVALID_OPTION, "The options must be a JSON object.")
                    .withHint("For example: {\"layout\": \"docker\"}.");
        }
        Map<Option, JsonNode> given = new EnumMap<>(Option.class);
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            Option option = Option.named(member.getKey()).orElseThrow(() -> unknown(member.getKey()));
            if (member.getValue().isNull()) {
                continue;
            }
            JsonNode value = checked(option, member.getValue());
            JsonNode earlier = given.put(option, value);
            if (earlier != null && !earlier.equals(value)) {
                throw new IsletException(
                                CoreCode.INVALID_OPTION,
                                "The option " + option.key()
                                        + " has different values under its present and its older name.")
                        .withHint("Keep " + option.key() + " alone.");
            }
        }
        return new Options(given);
    }

    private static IsletException unknown(String key) {
        return new IsletException(CoreCode.UNKNOWN_OPTION, "There is no option \"" + key + "\".")
                .withHint(Suggestions.didYouMean(
                        key, Stream.of(Option.values()).map(Option::key).toList()));
    }

    private static JsonNode checked(Option option, JsonNode value) {
        String text = Json.text(value).strip();
        String word = text.toLowerCase(Locale.ROOT);
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        if (option.isPairs()) {
            return variables(option, value);
        }
        if (option == Option.IMAGE_PORT) {
            require(
                    text.matches("[1-9]\\d{0,4}") && Integer.parseInt(text) < 65_536,
                    option,
                    value,
                    "a number from 1 to 65535");
            return nodes.numberNode(Integer.parseInt(text));
        }
        if (option == Option.IMAGE_USER) {
            require(
                    text.matches("(\\d{1,9}|[A-Za-z_][\\w.-]*)(:(\\d{1,9}|[A-Za-z_][\\w.-]*))?"),
                    option,
                    value,
                    "a user or user:group, each a name or a number");
            return nodes.stringNode(text);
        }
        require(
                option != Option.SYSTEM_PACKAGES
                        || Json.strings(value).stream()
                                .allMatch(name -> name.strip()
                                        .matches("[a-z0-9][a-z0-9+.-]*[a-z0-9+](=\\d[A-Za-z0-9.+:~-]*(?<!-))?")),
                option,
                value,
                "one package's name in each item, such as curl or curl=7.88.1-10");
        require(
                option != Option.CHECK_SERVICES
                        || Json.strings(value).stream()
                                .allMatch(name -> name.strip().matches("postgres|redis")),
                option,
                value,
                "postgres and redis");
        require(
                option != Option.HEALTH_PATH || text.matches("/[!-~]*"),
                option,
                value,
                "a path that starts with a slash, with spaces and accents percent-encoded");
        return switch (option.type()) {
            case FLAG -> {
                require(word.equals("true") || word.equals("false"), option, value, "true or false");
                yield nodes.booleanNode(word.equals("true"));
            }
            case TEXT -> {
                require(
                        value.isString() && !text.isEmpty() && text.indexOf('\0') < 0,
                        option,
                        value,
                        "a string that isn't empty");
                yield nodes.stringNode(text);
            }
            case CHOICE -> {
                require(
                        option.choices().contains(word),
                        option,
                        value,
                        "one of " + String.join(", ", option.choices()));
                yield nodes.stringNode(word);
            }
            case LIST -> {
                require(
                        value.isString()
                                || (value.isArray() && value.valueStream().allMatch(JsonNode::isString)),
                        option,
                        value,
                        "a list of strings");
                yield Json.array(Json.strings(value).stream().map(String::strip).toList());
            }
        };
    }

    /** An object in a request; lines of NAME=value from a flag or a form. */
    private static JsonNode variables(Option option, JsonNode value) {
        Map<String, String> variables = new TreeMap<>(Json.stringMap(value));
        require(
                value.valueStream().allMatch(item -> item.isValueNode() && !item.isNull()),
                option,
                value,
                "names with text as their values");
        for (String line : Json.strings(value)) {
            require(line.contains("="), option, value, "NAME=value");
            variables.put(line.substring(0, line.indexOf('=')).strip(), line.substring(line.indexOf('=') + 1));
        }
        variables.forEach((name, text) -> {
            require(
                    name.matches(option == Option.IMAGE_LABELS ? "\\w[\\w./-]*" : "[A-Za-z_]\\w*")
                            && text.indexOf('\0') < 0,
                    option,
                    value,
                    "names of letters, digits and underscores");
            require(
                    option.isOfImage() || (!name.equals("PATH") && !name.equals("HOME")),
                    option,
                    value,
                    "any name but PATH and HOME, which Islet sets");
        });
        return Json.object(variables);
    }

    private static void require(boolean valid, Option option, JsonNode value, String expected) {
        if (!valid) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "The option " + option.key() + " can't be " + JsonWriter.compact(value) + ".")
                    .withHint("It takes " + expected + ".");
        }
    }

    /** These options, with the other set filling in what they leave open. */
    public Options over(Options weaker) {
        Map<Option, JsonNode> merged = new EnumMap<>(Option.class);
        merged.putAll(weaker.given);
        merged.putAll(given);
        return new Options(merged);
    }

    /** With a flag, text or choice set as it is spelled in a request. */
    public Options with(Option option, String value) {
        return parse(Json.object().put(option.key(), value)).over(this);
    }

    public Options with(Option option, List<String> values) {
        return parse(Json.object().set(option.key(), Json.array(values))).over(this);
    }

    public Options without(Option option) {
        Map<Option, JsonNode> rest = new EnumMap<>(Option.class);
        rest.putAll(given);
        rest.remove(option);
        return new Options(rest);
    }

    public boolean flag(Option option) {
        return given.containsKey(option) && Json.isTrue(given.get(option));
    }

    public Optional<String> text(Option option) {
        return Optional.ofNullable(given.get(option)).map(Json::text);
    }

    public Optional<List<String>> list(Option option) {
        return Optional.ofNullable(given.get(option))
                .map(value -> value.isObject()
                        ? variables(option).entrySet().stream()
                                .map(variable -> variable.getKey() + "=" + variable.getValue())
                                .toList()
                        : Json.strings(value));
    }

    /** The option {@code env}. */
    public Map<String, String> env() {
        return variables(Option.ENV);
    }

    public Map<String, String> variables(Option option) {
        return Json.stringMap(given.getOrDefault(option, Json.object()));
    }

    /** Whether a flag is set to false, as opposed to left out. */
    public boolean declines(Option option) {
        return given.containsKey(option) && !flag(option);
    }

    public Layout layout() {
        return choice(Option.LAYOUT, Layout.class).orElse(Layout.ISOLATE);
    }

    /** An option that only images have asks for one. */
    public Format format() {
        return choice(Option.FORMAT, Format.class).orElse(ofImage().isEmpty() ? Format.TGZ : Format.OCI);
    }

    /** Those given that only an image has. */
    public List<Option> ofImage() {
        return given.keySet().stream()
                .filter(option -> option.isOfImage() && !(option.type() == Option.Type.FLAG && declines(option)))
                .toList();
    }

    public Optional<Machine.Cpu> cpu() {
        return choice(Option.CPU, Machine.Cpu.class);
    }

    public Optional<Machine.Libc> libc() {
        return choice(Option.LIBC, Machine.Libc.class);
    }

    /** Whether the artifact comes with its node_modules. */
    public boolean isInstalled() {
        return flag(Option.INSTALL) || runsWithoutManager();
    }

    /** Whether the artifact must start where no package manager is. */
    public boolean runsWithoutManager() {
        return flag(Option.SLIM) || format() == Format.OCI;
    }

    /** Whether an artifact that can't start fails the job. */
    public boolean mustStart() {
        return flag(Option.VERIFY) || (runsWithoutManager() && !declines(Option.VERIFY));
    }

    public BuildMode build() {
        return choice(Option.BUILD, BuildMode.class).orElse(BuildMode.AUTO);
    }

    public Optional<Platform> platform() {
        return choice(Option.PLATFORM, Platform.class);
    }

    private <E extends Enum<E>> Optional<E> choice(Option option, Class<E> type) {
        return text(option)
                .map(word -> Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_')));
    }

    /** The given options under their present names, in a fixed order. */
    public ObjectNode toJson() {
        ObjectNode object = Json.object();
        given.forEach((option, value) -> object.set(option.key(), value.deepCopy()));
        return object;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Options options && given.equals(options.given);
    }

    @Override
    public int hashCode() {
        return given.hashCode();
    }

    @Override
    public String toString() {
        return JsonWriter.compact(toJson());
    }
}
