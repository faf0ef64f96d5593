package dev.islet.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.document.Json;
import dev.islet.document.Syntax;
import dev.islet.document.Text;
import dev.islet.net.Credential;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Npmrc;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The npm configuration of the account that runs Islet, read when first needed. npm itself says where its registry is. */
public final class NpmConfig {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)\\??}");
    private static final String ENVIRONMENT_PREFIX = "npm_config_";
    private static final String SCOPE_ENDING = ":registry";

    private final Map<String, String> environment;
    private final Supplier<List<Path>> projectFiles;
    private @Nullable Loaded loaded;

    /** @param secrets what npm doesn't print: the settings of its files and variables */
    private record Loaded(JsonNode printed, List<Path> files, Map<String, String> secrets) {}

    /** @param projectFiles .npmrc files whose credentials count too; only ever the user's own, never a fetched repository's */
    public NpmConfig(Map<String, String> environment, Supplier<List<Path>> projectFiles) {
        this.environment = Map.copyOf(environment);
        this.projectFiles = projectFiles;
    }

    public static NpmConfig ofOperator() {
        return new NpmConfig(System.getenv(), List::of);
    }

    /** The operator's npm, with the operator's environment. */
    public ProcessBuilder npm(String... arguments) {
        List<String> command = new ArrayList<>(List.of(File.separatorChar == '\\' ? "npm.cmd" : "npm"));
        Collections.addAll(command, arguments);
        ProcessBuilder process = new ProcessBuilder(command);
        process.environment().clear();
        process.environment().putAll(environment);

        return process;
    }

    /** By scope, such as {@code @acme}, and the default under the empty string. Each ends in a slash. */
    public Map<String, String> registries() {
        Map<String, String> registries = new TreeMap<>();
        Json.stringMap(load().printed()).forEach((key, url) -> {
            if (namesRegistry(key)) {
                String scope = key.startsWith("@") ? key.substring(0, key.length() - SCOPE_ENDING.length()) : "";
                registries.put(scope, UrlLogin.without(url).replaceFirst("/*$", "/"));
            }
        });
        return registries;
    }

    private static boolean namesRegistry(String key) {
        return key.equals("registry") || (key.startsWith("@") && key.endsWith(SCOPE_ENDING));
    }

    String registryFor(String packageName) {
        Map<String, String> registries = registries();
        return registries.getOrDefault(packageName.split("/")[0], registries.getOrDefault("", ""));
    }

    /** The files that may hold credentials. */
    public List<Path> files() {
        return load().files();
    }

    /** The {@code Authorization} value of the longest {@code //host/path/:} prefix that has one, as npm chooses it. */
    Optional<String> authorization(URI url) {
        Map<String, String> secrets = load().secrets();
        // Never in clear text to a host that the operator reaches by HTTPS.
        if (url.getScheme().equals("http")
                && registries().values().stream()
                        .noneMatch(own -> withoutDefaultPort(own)
                                .startsWith(withoutDefaultPort("http://" + url.getRawAuthority() + "/")))) {
            return Optional.empty();
        }
        for (String prefix = withoutDefaultPort(url.toString())
                                .replaceFirst("^\\w+:", "")
                                .replaceFirst("[?#].*", "") + "/";
                prefix.length() > 2;
                prefix = prefix.replaceFirst("([^/]+|/)$", "")) {
            String token = secrets.getOrDefault(prefix + ":_authToken", "");
            String basic = secrets.getOrDefault(prefix + ":_auth", "");
            String password = secrets.getOrDefault(prefix + ":_password", "");
            if (!password.isEmpty()) {
                String pair = secrets.get(prefix + ":username") + ":"
                        + new String(Base64.getMimeDecoder().decode(password), UTF_8);
                basic = Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
            }
            if (!token.isEmpty() || !basic.isEmpty()) {
                return Optional.of(token.isEmpty() ? "Basic " + basic : "Bearer " + token);
            }
        }
        return Optional.empty();
    }

    /** Some registries write it into lockfiles, and npm drops it. */
    static String withoutDefaultPort(String address) {
        return address.replaceFirst("^(?:((?:https:)?//[^/]+):443|(http://[^/]+):80)(?=/|$)", "$1$2");
    }

    /** The certificates that npm and Node are told to trust, as PEM. */
    public Optional<String> certificateAuthorities() throws IOException {
        StringBuilder pem = new StringBuilder();
        for (String file :
                new TreeSet<>(List.of(setting("cafile"), environment.getOrDefault("NODE_EXTRA_CA_CERTS", "")))) {
            if (!file.isEmpty() && Files.isRegularFile(Path.of(file))) {
                pem.append(Files.readString(Path.of(file), StandardCharsets.ISO_8859_1))
                        .append('\n');
            }
        }
        return pem.isEmpty() ? Optional.empty() : Optional.of(pem.toString());
    }

    /** Without any user and password, since scripts get to see it. */
    public Optional<String> proxy() {
        return proxyAsWritten().map(UrlLogin::without);
    }

    Optional<Credential> proxyLogin() {
        return proxyAsWritten().flatMap(UrlLogin::of);
    }

    private Optional<String> proxyAsWritten() {
        return firstSet(
                setting("https-proxy"),
                setting("proxy"),
                environment.get("HTTPS_PROXY"),
                environment.get("https_proxy"));
    }

    Optional<String> proxyFor(URI url) {
        String host = "." + url.getHost();
        boolean direct = Stream.of(("127.0.0.1,localhost," + noProxy()).split("[,\\s]+"))
                .anyMatch(domain -> domain.equals("*") || host.endsWith(domain.replaceFirst("^\\*?\\.?", ".")));
        return proxy().filter(proxy -> !direct);
    }

    public String noProxy() {
        return firstSet(setting("noproxy"), environment.get("NO_PROXY"), environment.get("no_proxy"))
                .orElse("");
    }

    private static Optional<String> firstSet(@Nullable String... values) {
        return Stream.of(values)
                .filter(value -> value != null && !value.isEmpty() && !value.equals("false"))
                .findFirst();
    }

    private String setting(String name) {
        return String.join(",", Json.strings(load().printed().path(name)));
    }

    private synchronized Loaded load() {
        if (loaded == null) {
            try {
                ObjectNode printed = Json.filter(askNpm(), name -> true);
                List<Path> own = Stream.of("globalconfig", "userconfig")
                        .map(name -> Path.of(Json.text(printed.path(name))))
                        .filter(Files::isRegularFile)
                        .toList();
                // npm masks a URL that holds a password or anything like a token, or leaves it out.
                settingsIn(own).forEach((key, value) -> {
                    if ((namesRegistry(key) || key.matches("(https-)?proxy")) && value.contains("://")) {
                        printed.put(key, value);
                    }
                });
                List<Path> files = Stream.concat(
                                own.stream(), projectFiles.get().stream().filter(Files::isRegularFile))
                        .toList();
                loaded = new Loaded(printed, files, withUrlLogins(settingsIn(files)));
            } catch (IOException e) {
                throw new IsletException(
                                RegistryCode.NPM_UNAVAILABLE,
                                "Islet can't read the npm configuration: " + e.getMessage(),
                                e)
                        .withHint(
                                "Install Node and npm where Islet runs, and check that \"npm config list\" works there.");
            }
        }
        return loaded;
    }

    private JsonNode askNpm() throws IOException {
        // From the top folder, so that no project's .npmrc passes for the operator's.
        Process process = npm("config", "list", "--json", "--no-update-notifier")
                .directory(Path.of("").toAbsolutePath().getRoot().toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("npm exited with code " + process.exitValue());
        }
        return Json.parse(output, Syntax.of("npm's configuration", RegistryCode.NPM_UNAVAILABLE));
    }

    /** Later files win, and variables win over files. */
    private Map<String, String> settingsIn(List<Path> files) throws IOException {
        Map<String, String> settings = new HashMap<>();
        for (Path file : files) {
            for (Npmrc.Setting setting :
                    Npmrc.parse(Text.decodeLoosely(Files.readAllBytes(file))).settings()) {
                settings.put(expand(setting.key()), expand(setting.unquoted()));
            }
        }
        new TreeMap<>(environment).forEach((name, value) -> {
            if (name.toLowerCase(Locale.ROOT).startsWith(ENVIRONMENT_PREFIX) && !value.isEmpty()) {
                String key = name.substring(ENVIRONMENT_PREFIX.length());
                settings.put(
                        key.startsWith("//")
                                ? key
                                : key.toLowerCase(Locale.ROOT).replace('_', '-'),
                        expand(value));
            }
        });
        return settings;
    }

    /** A login inside a registry's URL counts as that registry's {@code _auth}. */
    private static Map<String, String> withUrlLogins(Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(settings);
        settings.forEach((key, value) -> all.putIfAbsent(withoutDefaultPort(key), value));
        settings.forEach((key, url) -> UrlLogin.of(url)
                .filter(login -> namesRegistry(key))
                .ifPresent(login -> all.putIfAbsent(
                        withoutDefaultPort(UrlLogin.without(url))
                                .replaceFirst("^\\w+:", "")
                                .replaceFirst("/*$", "/:_auth"),
                        login.basic().substring("Basic ".length()))));
        return all;
    }

    private String expand(String text) {
        return VARIABLE.matcher(text)
                .replaceAll(variable -> Matcher.quoteReplacement(environment.getOrDefault(variable.group(1), "")));
    }
}
