package dev.islet.action.sandbox;

import dev.islet.action.Command;
import dev.islet.action.Container;
import dev.islet.action.ToolVersions;
import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.RegistryAccess;
import dev.islet.problem.CoreCode;
import dev.islet.registry.NamedAddresses;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.registry.RegistryRelay;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What an install may call. Private registries are reached through a relay, so that no script sees a credential. */
final class InstallNetwork {
    private static final Pattern DOWNLOAD = Pattern.compile("\\s*\"?(resolved|resolution|tarball)\\b|\\s*\"version\"");
    private static final Pattern NEVER_CALLED = Pattern.compile("[\\s-]*(npmPublishRegistry:|spec:|#)");

    private InstallNetwork() {}

    /** Holds all that the repository and the job name to the outbound policy, and points the shell at the registries. */
    static RegistryRelay open(Command command, List<ArtifactFile> installFiles, ScriptShell shell, BuildHost host)
            throws IOException {
        NpmRegistry registry = host.registry();
        Map<String, String> own = command.variables();
        Map<String, String> variables = new HashMap<>(host.settings().environment());
        variables.putAll(own);
        List<String> registries = new ArrayList<>(registries(installFiles, variables));
        registries.addAll(addressesIn(own.entrySet().stream()
                .filter(variable -> variable.getKey().matches("(?i)(p?npm_config|yarn|bun).*registry.*"))
                .map(Map.Entry::getValue)));
        List<String> downloads = downloads(command.tools(), installFiles);
        registries.forEach(registry::requireAllowedRegistry);
        downloads.forEach(registry::requireAllowed);
        registries.addAll(registry.config().registries().values());
        RegistryRelay relay = RegistryRelay.forPrivate(registries, downloads, registry);
        try {
            configure(
                    shell,
                    command.tools().family(),
                    registry.config(),
                    relay,
                    Stream.concat(registries.stream(), downloads.stream()).toList());
        } catch (IOException | RuntimeException e) {
            relay.close();
            throw e;
        }
        return relay;
    }

    private static List<String> registries(List<ArtifactFile> installFiles, Map<String, String> variables) {
        return addressesIn(installFiles.stream()
                .filter(file -> PackageManagers.settingsFiles().contains(RepoPaths.name(file.path()))
                        || file.path().startsWith(Container.ROOT + "/etc/apt/"))
                .flatMap(file -> NamedAddresses.expanded(file.text(), variables).lines())
                .filter(line -> !NEVER_CALLED.matcher(line).lookingAt()));
    }

    /** Other lines hold addresses too, of sponsors and deprecation notices. */
    private static List<String> downloads(ToolVersions tools, List<ArtifactFile> installFiles) {
        if (installFiles.stream().noneMatch(file -> tools.isLockfile(file.path()))) {
            return addressesIn(installFiles.stream()
                    .filter(file -> RepoPaths.name(file.path()).equals("package.json"))
                    .map(file -> Json.parse(file.text(), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST)))
                    .map(manifest -> JsonWriter.compact(
                            Json.filter(manifest, field -> field.matches(".*ependencies|overrides|resolutions")))));
        }
        boolean bare = tools.packageManager().facts().has(ManagerFacts.Trait.BARE_DOWNLOAD_ADDRESSES);
        return addressesIn(installFiles.stream()
                .filter(file -> tools.isLockfile(file.path()))
                .flatMap(file -> file.text().lines())
                .filter(line -> bare || DOWNLOAD.matcher(line).lookingAt()));
    }

    private static List<String> addressesIn(Stream<String> lines) {
        return lines.flatMap(line -> NamedAddresses.in(line).stream())
                .distinct()
                .toList();
    }

    /** The operator's registries go into the home folder's settings, so that the repository's own still win. */
    private static void configure(
            ScriptShell shell, Family family, NpmConfig config, RegistryRelay relay, List<String> addresses)
            throws IOException {
        StringBuilder npmrc = new StringBuilder();
        Map<String, String> registries = new TreeMap<>();
        config.registries().forEach((scope, address) -> {
            String url = relay.redirect(address);
            npmrc.append(scope.isEmpty() ? "" : scope + ":")
                    .append("registry=")
                    .append(url)
                    .append('\n');
            registries.put(scope, url);
        });
        Optional<String> authorities = config.certificateAuthorities();
        if (authorities.isPresent()) {
            String file = shell.addToHome("authorities.pem", authorities.get());
            shell.set("NODE_EXTRA_CA_CERTS", file);
            npmrc.append("cafile=").append(file).append('\n');
        }
        config.proxy().ifPresent(proxy -> {
            Stream.of("HTTP_PROXY", "HTTPS_PROXY").forEach(variable -> shell.set(variable, proxy));
            shell.set("NO_PROXY", "127.0.0.1," + config.noProxy());
        });
        shell.addToHome(".npmrc", npmrc.toString());
        RegistryAccess.Setup setup =
                PackageManagers.of(family).setupFor(new RegistryAccess(registries, config.proxy(), addresses));
        for (Map.Entry<String, String> file : setup.homeFiles().entrySet()) {
            shell.addToHome(file.getKey(), file.getValue());
        }
        setup.environment().forEach(shell::set);
    }
}
