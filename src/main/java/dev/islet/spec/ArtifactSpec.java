package dev.islet.spec;

import dev.islet.app.framework.SlimVariables;
import dev.islet.archive.Format;
import dev.islet.isolate.BuildMode;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.isolate.Platform;
import dev.islet.isolate.Selection;
import dev.islet.manager.Machine;
import dev.islet.manager.PackageManagers;
import dev.islet.platform.Platforms;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What to make of a selection.
 *
 * @param manager the one that installs the artifact, which {@code forceNpm} makes another than the monorepo's
 * @param variables the job's own, which reach every install, build and start
 * @param installed whether the artifact comes with its node_modules
 * @param startsDirectly whether it must start where no package manager is
 * @param mayMove whether Islet may choose the in-place layout by itself
 * @param installsAgain whether its platform runs an install of its own
 * @param scripts those that the job picks, or runs in its check
 * @param libc as the job names it
 * @param machine what packages are installed for, unless an image's base says; empty for whatever the manager takes here
 * @param namesMachine whether the job asks for a machine, so that a native file for another one is a fault
 */
public record ArtifactSpec(
        Format format,
        Optional<Platform> platform,
        Family manager,
        Map<String, String> variables,
        Build build,
        boolean installed,
        boolean slim,
        boolean startsDirectly,
        boolean mayMove,
        boolean hasDevDependencies,
        boolean installsAgain,
        List<String> extraFiles,
        Machine.Cpu cpu,
        Optional<Machine.Libc> libc,
        Optional<Machine> machine,
        boolean namesMachine,
        Check check,
        List<String> scripts,
        Image image,
        boolean strict,
        boolean refresh) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(commit|ref)}");

    /**
     * @param always whether output that a working tree has already is built again
     * @param targetVariables all that the target's own build gets, the job's among them
     * @param knowsCommit whether one of those gives it
     */
    public record Build(
            boolean enabled,
            boolean always,
            Optional<String> command,
            Optional<List<String>> rootTools,
            Map<String, String> targetVariables,
            boolean knowsCommit) {}

    /**
     * @param verify the option as it was given
     * @param mustStart whether even a library, or an artifact that wasn't built, fails the job if it can't start
     * @param isRequired whether it is started whatever it is, and also without the sandbox
     */
    public record Check(
            Optional<Boolean> verify,
            boolean mustStart,
            boolean isRequired,
            Optional<String> healthPath,
            Map<String, String> variables,
            List<String> services,
            List<String> scripts) {
        public boolean isAskedFor() {
            return verify.orElse(false);
        }

        public boolean isDeclined() {
            return !verify.orElse(true);
        }
    }

    /** @param base empty for the default one */
    public record Image(
            Optional<String> base,
            List<String> systemPackages,
            Map<String, String> variables,
            Map<String, String> labels,
            String user,
            Optional<Integer> port,
            boolean multiArch) {
        private static Image of(Options options) {
            return new Image(
                    options.text(Option.BASE_IMAGE),
                    options.list(Option.SYSTEM_PACKAGES).orElse(List.of()),
                    options.variables(Option.IMAGE_ENV),
                    options.variables(Option.IMAGE_LABELS),
                    // The user that the official Node and Bun images have for applications.
                    options.text(Option.IMAGE_USER).orElse("1000:1000"),
                    options.text(Option.IMAGE_PORT).map(Integer::valueOf),
                    options.flag(Option.MULTI_ARCH));
        }
    }

    /** The options with their platform's defaults, which the selection must be made with. Throws at a conflict. */
    public static Options completed(Options given) {
        Options options = Platforms.withDefaults(given);
        OptionConflicts.check(options);
        return options;
    }

    /** @param revision gives the values of {@code {commit}} and {@code {ref}} */
    public static ArtifactSpec resolve(Selection selection, Supplier<Map<String, String>> revision) {
        Options options = selection.options();
        boolean slim = options.flag(Option.SLIM);
        boolean image = options.format() == Format.OCI;
        boolean namesMachine = options.cpu().isPresent() || options.libc().isPresent();
        // Hosts run x64 unless they are told otherwise, whatever Islet runs on.
        Machine.Cpu cpu = options.cpu()
                .orElseGet(() -> options.platform().isPresent() || image ? Machine.Cpu.X64 : Machine.Cpu.here());
        Machine machine = new Machine(cpu, options.libc().orElse(Machine.Libc.GLIBC));
        boolean elsewhere = options.platform().equals(Optional.of(Platform.LAMBDA)) && !machine.isHere();
        List<String> services = options.list(Option.CHECK_SERVICES).orElse(List.of()).stream()
                .distinct()
                .sorted()
                .toList();
        List<String> scripts = options.list(Option.CHECK_SCRIPTS).orElse(List.of());
        return new ArtifactSpec(
                options.format(),
                options.platform(),
                options.flag(Option.FORCE_NPM)
                        ? PackageManagers.standard()
                        : selection.workspace().manager().family(),
                options.env(),
                buildOf(selection, options, revision),
                options.isInstalled(),
                slim,
                options.runsWithoutManager(),
                options.text(Option.LAYOUT).isEmpty()
                        && !selection.target().dir().isEmpty()
                        && options.platform()
                                .filter(platform -> platform != Platform.CLOUD_RUN)
                                .isEmpty(),
                options.flag(Option.INCLUDE_DEV_DEPENDENCIES),
                Platforms.installsAgain(options),
                options.list(Option.EXTRA_FILES).orElse(List.of()),
                cpu,
                options.libc(),
                namesMachine || elsewhere ? Optional.of(machine) : slim ? Machine.here() : Optional.empty(),
                namesMachine || elsewhere || image,
                new Check(
                        options.declines(Option.VERIFY)
                                ? Optional.of(false)
                                : Optional.of(true).filter(any -> options.flag(Option.VERIFY)),
                        options.mustStart(),
                        options.mustStart() || slim || !services.isEmpty() || !scripts.isEmpty(),
                        options.text(Option.HEALTH_PATH),
                        options.variables(Option.CHECK_ENV),
                        services,
                        scripts),
                Stream.concat(options.list(Option.PICK_FROM_SCRIPTS).orElse(List.of()).stream(), scripts.stream())
                        .distinct()
                        .toList(),
                Image.of(options),
                options.flag(Option.STRICT),
                options.flag(Option.REFRESH));
    }

    private static String valueOf(String placeholder, Map<String, String> revision) {
        String value = revision.get(placeholder);
        if (value == null) {
            throw new IsletException(
                            CoreCode.INVALID_OPTION,
                            "targetEnv holds {" + placeholder + "}, which this working tree doesn't have.")
                    .withHint(
                            "A working tree has no {ref}, and a {commit} only while git reports no change. Commit, or write the value itself.");
        }
        return value;
    }

    private static Build buildOf(Selection selection, Options options, Supplier<Map<String, String>> revision) {
        Map<String, String> variables = new TreeMap<>(
                options.flag(Option.SLIM)
                        ? SlimVariables.of(
                                selection.workspace(), selection.target(), options.text(Option.START_COMMAND))
                        : Map.of());
        variables.putAll(options.env());
        options.variables(Option.TARGET_ENV)
                .forEach((name, value) -> variables.put(
                        name,
                        PLACEHOLDER
                                .matcher(value)
                                .replaceAll(
                                        found -> Matcher.quoteReplacement(valueOf(found.group(1), revision.get())))));
        boolean always = options.build() == BuildMode.ALWAYS;
        return new Build(
                always || (options.build() == BuildMode.AUTO && options.layout().holdsAProgram()),
                always,
                options.text(Option.BUILD_COMMAND),
                options.list(Option.ROOT_TOOLS),
                variables,
                options.variables(Option.TARGET_ENV).values().stream().anyMatch(value -> value.contains("{commit}")));
    }

    public boolean isImage() {
        return format == Format.OCI;
    }
}
