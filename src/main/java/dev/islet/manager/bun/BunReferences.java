package dev.islet.manager.bun;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.lockfile.SettingReferences;
import dev.islet.workspace.NameAndSpec;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the settings in bunfig.toml that name a file or a package hold in the artifact. The rest of the text stays as it is. */
record BunReferences(SettingReferences references) {
    private static final String VALUE = "[\"'](?<value>[^\"'\\n]*)[\"']";
    private static final Pattern SETTING = Pattern.compile(
            "(?m)(?:^|(?<=[{,]))(?<start>[ \\t]*(?:\\w+\\.){0,2}\"?(?<key>cafile|scanner)\"?[ \\t]*=[ \\t]*)" + VALUE
                    + "(?<end>[ \\t]*,?)");
    private static final Pattern PRELOAD =
            Pattern.compile("(?m)^(?<start>[ \\t]*preload[ \\t]*=[ \\t]*)(?<modules>\\[[^]]*]|" + VALUE + ")");
    private static final Pattern STRING_OR_COMMENT = Pattern.compile(VALUE + "|#.*");
    private static final Pattern TABLE = Pattern.compile("(?m)^[ \\t]*\\[[\\w\".@/-]+][ \\t]*(#.*)?$");

    String carry(String toml) {
        Matcher table = TABLE.matcher(toml);
        // A preload in a table is for tests.
        int top = table.find() ? table.start() : toml.length();
        Matcher preload = PRELOAD.matcher(toml.substring(0, top));
        Matcher setting = SETTING.matcher(
                preload.replaceAll(any -> Matcher.quoteReplacement(preloads(preload))) + toml.substring(top));
        return setting.replaceAll(any -> Matcher.quoteReplacement(setting(setting)));
    }

    private String preloads(Matcher line) {
        List<String> named = STRING_OR_COMMENT
                .matcher(line.group("modules"))
                .results()
                .filter(token -> !token.group().startsWith("#"))
                .map(token -> token.group(1))
                .toList();
        List<String> carried = named.stream()
                .flatMap(module -> references.preload("preload", module).stream())
                .toList();
        return carried.equals(named) ? line.group() : line.group("start") + JsonWriter.compact(Json.array(carried));
    }

    private String setting(Matcher line) {
        String value = line.group("value");
        Optional<String> carried =
                line.group("key").equals("cafile") ? Optional.of(references.shipFile(value)) : scanner(value);
        return carried.map(now -> now.equals(value)
                        ? line.group()
                        : line.group("start") + JsonWriter.quote(now) + line.group("end"))
                .orElse("");
    }

    /** A package or a file. An address is the registry of a scope that happens to have this name. */
    private Optional<String> scanner(String value) {
        if (value.startsWith(".") || references.committed(value, "").isPresent()) {
            return Optional.of(references.shipModule(value, ""));
        }
        String name = NameAndSpec.packageOf(value);
        if (value.contains("://") || !SettingReferences.isRelative(value) || references.rootHas(name)) {
            return Optional.of(value);
        }
        references.needsPackage("install.security.scanner", name);
        return Optional.empty();
    }
}
