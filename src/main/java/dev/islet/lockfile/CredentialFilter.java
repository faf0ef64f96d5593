package dev.islet.lockfile;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.document.Yaml;
import dev.islet.document.YamlWriter;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Takes credentials out of the package managers' settings files. References to environment variables stay. */
public final class CredentialFilter {
    public static final Set<String> SETTINGS_FILES =
            Set.of(".npmrc", ".yarnrc", ".yarnrc.yml", "bunfig.toml", "pnpm-workspace.yaml");

    private static final Pattern SECRET_KEY =
            Pattern.compile("(?i)(^|[:._])(auth|auth-?token|password|token|key|otp|npmAuthToken|npmAuthIdent)$");
    private static final Pattern REFERENCE = Pattern.compile("(?:(?:\\$\\{\\w+(?::?-|\\?)?}|\\$\\w+):?){0,4}");
    private static final Pattern USER_INFO = Pattern.compile("(?<=://)([^/@\\s\"']{1,2000})@");
    private static final Pattern LINE_SETTING =
            Pattern.compile("\\s*\"?([^\\s\"=]+)\"?(?:\\s*=\\s*|\\s+)[\"']?([^\"']*)[\"']?\\s*");
    private static final Pattern TOML_SECRET =
            Pattern.compile("\\b(token|password)(\"?\\s*=\\s*)([\"'])([^\"'\\n]*)\\3");
    private static final int SHORTEST_TOKEN = 20;

    private CredentialFilter() {}

    /** The very same text if it holds no credential. */
    public static String clean(String fileName, String text) {
        // No pattern would find a credential in it.
        Text.requireNoNul(text, fileName);
        if (fileName.endsWith(".yml") || fileName.endsWith(".yaml")) {
            JsonNode settings = Yaml.parse(text, Syntax.of(fileName, CoreCode.INVALID_CONFIG));
            JsonNode clean = clean(settings);
            return clean.equals(settings) ? text : YamlWriter.write(clean);
        }
        String withoutSecrets = fileName.endsWith(".toml")
                ? TOML_SECRET.matcher(text).replaceAll(match -> isReference(match.group(4)) ? "$0" : "$1$2\"\"")
                : Stream.of(text.split("(?<=\n)"))
                        .filter(line -> !isSecretLine(line))
                        .collect(Collectors.joining());
        return withoutUserInfo(withoutSecrets);
    }

    private static JsonNode clean(JsonNode node) {
        if (node.isString()) {
            return JsonNodeFactory.instance.stringNode(withoutUserInfo(node.stringValue()));
        }
        if (!node.isObject()) {
            return node;
        }
        ObjectNode clean = Json.object();
        node.forEachEntry((key, value) -> {
            // Other keys in these files may be the names of packages, and a package may well be called "token".
            boolean namesSecret =
                    key.startsWith("npmAuth") || key.startsWith("_") || key.contains(":_") || key.equals("authToken");
            if (!namesSecret || value.isContainer() || !isSecret(key, Json.text(value))) {
                clean.set(key, clean(value));
            }
        });
        return clean;
    }

    private static boolean isSecretLine(String line) {
        Matcher setting =
                LINE_SETTING.matcher(line.replaceFirst("^\\s*[#;]+", "").replaceFirst("\\s[#;].*", ""));
        return setting.matches() && isSecret(setting.group(1), setting.group(2).strip());
    }

    private static boolean isSecret(String key, String value) {
        return SECRET_KEY.matcher(key).find() && !isReference(value);
    }

    private static boolean isReference(String value) {
        return REFERENCE.matcher(value).matches();
    }

    private static String withoutUserInfo(String text) {
        return text.contains("@")
                ? USER_INFO.matcher(text).replaceAll(match -> isCredential(match.group(1)) ? "" : "$0")
                : text;
    }

    /** Whether a URL carries a password or a token. A bare user such as {@code git@} is neither. */
    public static boolean inUrl(String url) {
        return url.contains("://") && !withoutUserInfo(url).equals(url);
    }

    private static boolean isCredential(String userInfo) {
        String secret = userInfo.substring(userInfo.indexOf(':') + 1);
        return !isReference(secret) && (userInfo.contains(":") || userInfo.length() >= SHORTEST_TOKEN);
    }

    public static Problem warning(String file) {
        return Problem.of(CoreCode.CREDENTIAL_REMOVED, "A credential in " + file + " was left out of the artifact.")
                .withHint(
                        "Write ${VARIABLE} in its place and set that where the artifact is installed. If it was committed, revoke it.")
                .inFile(file);
    }
}
