package dev.islet.workspace;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The settings of an .npmrc, in order and without its comments. */
public record Npmrc(List<Setting> settings) {
    public static final String FILE = ".npmrc";

    /** The value is as written, with any quotes. */
    public record Setting(String key, String value) {
        public String unquoted() {
            boolean quoted = value.length() > 1
                    && (value.startsWith("\"") || value.startsWith("'"))
                    && value.endsWith(value.substring(0, 1));
            return quoted ? value.substring(1, value.length() - 1) : value.replaceFirst("\\s+[#;].*", "");
        }
    }

    /** The one that the workspace installs with; empty if there is none. */
    public static Npmrc read(Workspace workspace) {
        String path = workspace.isRush() ? "common/config/rush/" + FILE : FILE;
        return parse(workspace.settingsText(path));
    }

    public static Npmrc parse(String text) {
        return new Npmrc(text.lines()
                .map(String::strip)
                .filter(line ->
                        !line.isEmpty() && !line.startsWith("#") && !line.startsWith(";") && !line.startsWith("["))
                .map(line -> line.split("=", 2))
                .map(parts -> new Setting(parts[0].strip(), parts.length > 1 ? parts[1].strip() : "true"))
                .toList());
    }

    /** The key of a scope's registry. The scope may lack its {@code @}. */
    public static String registryKey(String scope) {
        return (scope.startsWith("@") ? scope : "@" + scope) + ":registry";
    }

    /** Empty if the key isn't set. */
    public String value(String key) {
        return settings.stream()
                .filter(setting -> setting.key().equals(key))
                .reduce((first, last) -> last)
                .map(Setting::unquoted)
                .orElse("");
    }

    public Npmrc keeping(Predicate<String> key) {
        return new Npmrc(
                settings.stream().filter(setting -> key.test(setting.key())).toList());
    }

    public Npmrc with(String key, String value) {
        return new Npmrc(Stream.concat(
                        keeping(other -> !other.equals(key)).settings().stream(), Stream.of(new Setting(key, value)))
                .toList());
    }

    public String text() {
        return settings.stream()
                .map(setting -> setting.key() + "=" + setting.value() + "\n")
                .collect(Collectors.joining());
    }
}
