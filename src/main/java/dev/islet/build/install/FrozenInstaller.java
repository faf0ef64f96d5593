package dev.islet.build.install;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.manager.RegistryAccess;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.registry.NamedAddresses;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.registry.RegistryRelay;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the frozen install. Private registries are reached through a relay, so that no script sees a credential. */
final class FrozenInstaller {
    private static final Pattern DOWNLOAD = Pattern.compile("\\s*\"?(resolved|resolution|tarball)\\b|\\s*\"version\"");
    private static final Pattern NEVER_CALLED = Pattern.compile("[\\s-]*(npmPublishRegistry|spec):");
    private static final Pattern NPM_AUTH =
            Pattern.compile("(?m)^.*(_authToken|_auth|_password|always-auth)\"?[ \\t=].*$");
    private static final Pattern YARN_TOKEN = Pattern.compile("(?m)^(\\s*npmAuth(?:Token|Ident):).*$");
    private static final Pattern YARN_ALWAYS = Pattern.compile("(?m)^(\\s*npmAlwaysAuth:).*$");

    private FrozenInstaller() {}

    /** Without references to tokens: the variables aren't set here, and most managers stop at that. */
    static ArtifactFile withoutAuth(ArtifactFile file) {
        String name = RepoPaths.name(file.path());
        if (file.kind() == Entry.Kind.SYMLINK
                || !Set.of(".npmrc", ".yarnrc", ".yarnrc.yml").contains(name)) {
            return file;
        }
        String text = NPM_AUTH.matcher(InstallInputs.textOf(file)).replaceAll("");
        text = YARN_ALWAYS
                .matcher(YARN_TOKEN.matcher(text).replaceAll("$1 \"\""))
                .replaceAll("$1 false");
        return ArtifactFile.text(file.path(), text);
    }

    static void install(InstallInputs installation, Path folder, Toolchain tools, BuildSession session)
            throws IOException {
        NpmRegistry registry = session.workshop().registry();
        Family family = installation.pins().family();
        List<ArtifactFile> installFiles = installation.files().stream()
                .filter(file -> file.kind() != Entry.Kind.SYMLINK && installation.isInstallFile(file))
                .map(FrozenInstaller::withoutAuth)
                .toList();
        List<String> registries = new ArrayList<>(
                registries(installFiles, session.workshop().settings().environment()));
        List<String> downloads = downloads(installation, installFiles);
        registries.forEach(registry::requireAllowedRegistry);
        downloads.forEach(registry::requireAllowed);
        registries.addAll(registry.config().registries().values());
        String command = installation
                .pins()
                .packageManager()
                .installCommand(installFiles.stream().anyMatch(installation::isLockfile), installation.flat());
        ScriptShell shell = new ScriptShell(session, tools, family, folder, true);
        ProcessOutcome outcome;
        try (RegistryRelay relay = RegistryRelay.forPrivate(registries, downloads, registry)) {
            configure(
                    shell,
                    family,
                    registry.config(),
                    relay,
                    Stream.concat(registries.stream(), downloads.stream()).toList());
            Folders.write(
                    installFiles.stream()
                            .map(file -> ArtifactFile.text(file.path(), relay.redirect(InstallInputs.textOf(file))))
                            .toList(),
                    folder);
            session.progress().log("$ " + command);
            outcome = session.run("The install", shell.command(installation.root(), command));
        }
        if (!outcome.succeeded()) {
            throw new IsletException(
                            BuildCode.INSTALL_FAILED, "\"" + family.command() + " install\" " + outcome.describe())
                    .withHint("The log has all its output. Check that a frozen install works in a fresh clone, and that"
                            + " Islet has credentials for any private registry.");
        }
        Folders.write(installFiles, folder);
    }

    private static List<String> registries(List<ArtifactFile> installFiles, Map<String, String> variables) {
        return addressesIn(installFiles.stream()
                .filter(file -> InstallInputs.SETTINGS.contains(RepoPaths.name(file.path())))
                .flatMap(file -> NamedAddresses.expanded(InstallInputs.textOf(file), variables)
                        .lines())
                .filter(line -> !NEVER_CALLED.matcher(line).lookingAt()));
    }

    /** Other lines hold addresses too, of sponsors and deprecation notices. */
    private static List<String> downloads(InstallInputs installation, List<ArtifactFile> installFiles) {
        if (installFiles.stream().noneMatch(installation::isLockfile)) {
            return addressesIn(installFiles.stream()
                    .filter(file -> RepoPaths.name(file.path()).equals("package.json"))
                    .map(file ->
                            Json.parse(InstallInputs.textOf(file), Syntax.of(file.path(), CoreCode.INVALID_MANIFEST)))
                    .map(manifest -> JsonWriter.compact(
                            Json.filter(manifest, field -> field.matches(".*ependencies|overrides|resolutions")))));
        }
        boolean bare = installation.pins().packageManager().facts().has(ManagerFacts.Trait.BARE_DOWNLOAD_ADDRESSES);
        return addressesIn(installFiles.stream()
                .filter(installation::isLockfile)
                .flatMap(file -> InstallInputs.textOf(file).lines())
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
