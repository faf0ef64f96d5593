package dev.islet.lockfile;

import dev.islet.pack.Packer;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes a manager's settings hold in the artifact: what one refers to ships, or the setting goes, with advice.
 *
 * @param file the settings file, from the workspace root
 */
public record SettingReferences(PrunedWorkspace cut, String file) {
    private static final Pattern OF_THE_MACHINE = Pattern.compile("[/~].*|[A-Za-z]:.*|.*\\$.*");
    private static final Pattern PRELOAD =
            Pattern.compile("(?<!\\S)((?:-r|--require|--import|--(?:experimental-)?loader)[ =]+)([^\\s\"']+)");

    /**
     * For a setting that npm, pnpm and Yarn 1 share, under its key in .npmrc.
     *
     * @param others the value of any setting beside it
     * @return its value in the artifact; empty if it goes
     */
    public Optional<String> carry(String key, String value, UnaryOperator<String> others) {
        return switch (key.substring(key.lastIndexOf(':') + 1)) {
            case "cafile", "certfile" -> Optional.of(shipFile(value));
            case "script-shell", "git" -> Optional.of(value.contains("/") ? shipFile(value) : value);
            case "node-gyp", "global-pnpmfile", "onload-script" -> Optional.of(shipModule(value, ""));
            case "node-options" ->
                Optional.of(nodeOptions(key, value)).filter(rest -> !rest.isBlank() || value.isBlank());
            case "keyfile", "userconfig", "globalconfig" -> {
                committed(value, "")
                        .ifPresent(path -> warn(
                                key + " in " + file + " names " + path
                                        + ", which is left out because such a file holds credentials.",
                                "Provide it where the artifact is installed, or name it in extraFiles."));
                yield Optional.of(value);
            }
            case "offline" -> {
                boolean ownCache = Stream.of("cache", "store-dir", "yarn-offline-mirror", "cache-folder")
                        .map(others)
                        .anyMatch(SettingReferences::isRelative);
                if (ownCache && value.equals("true")) {
                    needsCache(key);
                    yield Optional.empty();
                }
                yield Optional.of(value);
            }
            default -> Optional.of(value);
        };
    }

    /** Whether a path is one of the repository, as opposed to the machine that installs. */
    public static boolean isRelative(String path) {
        return !path.isEmpty() && !OF_THE_MACHINE.matcher(path).matches();
    }

    /** The file of the repository that a path, written in a folder, names. A developer's own files don't count. */
    public Optional<String> committed(String written, String dir) {
        Workspace workspace = cut.workspace();
        Packer packer = new Packer(workspace.documents(), workspace.root(), Set.of());
        return Optional.of(written)
                .filter(SettingReferences::isRelative)
                .map(path -> RepoPaths.resolve(dir, path))
                .filter(path -> !LocalModules.isInstalled(path) && workspace.hasFile(path))
                .filter(path -> workspace
                        .tree()
                        .find(workspace.pathOf(path))
                        .filter(packer::isUntracked)
                        .isEmpty());
    }

    /** Ships the file that a path from the workspace root names, and gives the path for the artifact. Any other path stays as it is. */
    public String shipFile(String written) {
        return committed(written, "")
                .map(path -> spelled(written, cut.ship(path, file)))
                .orElse(written);
    }

    /** The same for a script, with all that it imports. */
    public String shipModule(String written, String dir) {
        Optional<String> script = Optional.of(written)
                .filter(SettingReferences::isRelative)
                .flatMap(path -> LocalModules.find(cut.workspace(), RepoPaths.resolve(dir, path)))
                .flatMap(path -> committed(path, ""));
        script.ifPresent(start -> LocalModules.reachedFrom(cut.workspace(), start).stream()
                .filter(path -> !RepoPaths.name(path).equals(Workspace.MANIFEST)
                        && committed(path, "").isPresent())
                .forEach(path -> cut.ship(path, file)));
        return script.map(path -> spelled(written, cut.places().of(path))).orElse(written);
    }

    private static String spelled(String written, String place) {
        return RepoPaths.normalize(written).equals(place) ? written : "./" + place;
    }

    /** A module that is loaded before the target's scripts, as the artifact names it; empty if it is a package that doesn't ship. */
    public Optional<String> preload(String key, String specifier) {
        if (specifier.startsWith(".")) {
            return Optional.of(shipModule(specifier, cut.graph().root().location()));
        }
        String name = NameAndSpec.packageOf(specifier);
        boolean lost = !cut.uses(name)
                && Stream.of(cut.workspace().rootProject(), cut.graph().root().requireProject())
                        .anyMatch(project -> project.declares(name));
        if (lost) {
            needsPackage(specifier + " of " + key, name);
        }
        return Optional.of(specifier).filter(any -> !lost);
    }

    private String nodeOptions(String key, String value) {
        return PRELOAD.matcher(value)
                .replaceAll(match -> Matcher.quoteReplacement(preload(key, match.group(2))
                        .map(module -> match.group(1) + module)
                        .orElse("")))
                .strip();
    }

    /** Whether the package is in the artifact's own node_modules, whatever the manager hoists. */
    public boolean rootHas(String name) {
        return DependencyKind.FIELDS.stream()
                .anyMatch(kind -> cut.rootManifest().path(kind.field()).has(name));
    }

    public void needsPackage(String key, String name) {
        leftOut(
                key,
                "the artifact doesn't install " + name,
                "To keep it, add " + name + " to the target's \"dependencies\".");
    }

    public void needsCache(String key) {
        leftOut(
                key,
                "the repository's package cache doesn't ship",
                "The artifact's install needs the registry. To ship the packages themselves, set install.");
    }

    public void leftOut(String key, String reason, String hint) {
        warn(key + " in " + file + " is left out, because " + reason + ".", hint);
    }

    private void warn(String message, String hint) {
        cut.warn(Problem.of(CoreCode.SETTING_LEFT_OUT, message)
                .withHint(hint)
                .inFile(cut.workspace().pathOf(file)));
    }
}
