package dev.islet.isolate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Every option of a job, with the name that requests, flags and isolate.config.json use. */
public enum Option {
    LAYOUT("layout", "How the artifact is arranged.", "isolate", "in-place", "workspace", "docker"),
    FORMAT("format", "The archive's format; oci is a container image.", "tgz", "zip", "oci"),
    BUILD("build", "When packages are built.", "auto", "always", "never"),
    BUILD_COMMAND("buildCommand", Type.TEXT, "One command to run in place of the build scripts."),
    ROOT_TOOLS(
            "rootTools", Type.LIST, "The root devDependencies that a build needs, in place of those that Islet finds."),
    FORCE_NPM("forceNpm", Type.FLAG, "Write package-lock.json with the same versions, whatever the source's manager."),
    INSTALL("install", Type.FLAG, "Include a flat production node_modules."),
    PLATFORM("platform", "Use this platform's defaults and check its rules.", "firebase", "cloud-run", "lambda"),
    VERIFY(
            "verify",
            Type.FLAG,
            "Start any artifact, and fail if it crashes. With false, nothing is started and nothing fails for it."),
    EXTRA_FILES("extraFiles", Type.LIST, "Globs from the workspace root to ship as well."),
    STRICT("strict", Type.FLAG, "Fail on any warning."),
    INCLUDE_DEV_DEPENDENCIES("includeDevDependencies", Type.FLAG, "Keep the target's devDependencies."),
    PICK_FROM_SCRIPTS("pickFromScripts", Type.LIST, "The target's scripts to keep."),
    OMIT_FROM_SCRIPTS("omitFromScripts", Type.LIST, "The target's scripts to leave out; the others stay."),
    OMIT_PACKAGE_MANAGER("omitPackageManager", Type.FLAG, "Leave the packageManager field out."),
    EXCLUDE_LOCKFILE("excludeLockfile", Type.FLAG, "Ship no lockfile; versions are then resolved afresh."),
    BUILD_DIR_NAME("buildDirName", Type.TEXT, "The target's build output folder, if tsconfig doesn't name it."),
    ISOLATE_DIR_NAME("isolateDirName", Type.TEXT, "The folder that the command line writes."),
    TARGET_PACKAGE_PATH("targetPackagePath", Type.TEXT, "The target's folder, from the workspace root."),
    TSCONFIG_PATH("tsconfigPath", Type.TEXT, "The target's tsconfig, from the target."),
    WORKSPACE_PACKAGES("workspacePackages", Type.LIST, "Globs of the workspace's packages, in place of the root's."),
    WORKSPACE_ROOT("workspaceRoot", Type.TEXT, "The workspace root, from the target."),
    LOG_LEVEL("logLevel", "How much the command line prints.", "debug", "info", "warn", "error"),
    REFRESH("refresh", Type.FLAG, "Install, build and pack anew, whatever is cached."),
    ENV(
            "env",
            Type.LIST,
            "NAME=value for this job's installs, builds and start check. Stored and shown, so not for secrets."),
    TARGET_ENV("targetEnv", Type.LIST, "NAME=value for the target's own build alone. It may hold {commit} and {ref}."),
    SECRETS("secrets", Type.LIST, "The names of granted secrets that the build scripts get."),
    START_COMMAND(
            "startCommand", Type.TEXT, "The artifact's start script, in place of the one that Islet would choose."),
    HEALTH_PATH("healthPath", Type.TEXT, "The path that the start check asks a server for."),
    CHECK_ENV("checkEnv", Type.LIST, "NAME=value for the start check alone. Stored and shown, so not for secrets."),
    CHECK_SERVICES("checkServices", Type.LIST, "Throwaway servers for the start check: postgres, redis."),
    CHECK_SCRIPTS(
            "checkScripts",
            Type.LIST,
            "The target's scripts that must succeed before the start check starts it. They ship."),
    SLIM("slim", Type.FLAG, "Ready to run with no install, and only the packages that the program needs."),
    CPU("cpu", "The CPU that install, slim or an image is for.", "x64", "arm64"),
    LIBC("libc", "The C library that install, slim or an image is for; Alpine has musl.", "glibc", "musl"),
    BASE_IMAGE("baseImage", Type.TEXT, "The image to build on; by default the official slim one of the app's runtime."),
    PUSH_TO(
            "pushTo",
            Type.TEXT,
            "The registry/repository:tag to push the image to. It may hold {package}, {ref} and {commit}."),
    TAGS("tags", Type.LIST, "Further tags to push, with the same placeholders."),
    MULTI_ARCH("multiArch", Type.FLAG, "One image for both x64 and arm64."),
    SYSTEM_PACKAGES("systemPackages", Type.LIST, "Packages of the base's Debian or Ubuntu to add to the image."),
    IMAGE_ENV("imageEnv", Type.LIST, "NAME=value for the image's configuration."),
    IMAGE_LABELS("imageLabels", Type.LIST, "name=value for the image's labels."),
    IMAGE_USER("imageUser", Type.TEXT, "The image's user or user:group, by name or number; by default 1000:1000."),
    IMAGE_PORT("imagePort", Type.TEXT, "The port that the image exposes and sets as PORT; by default 8080.");

    /** The kind of value that an option takes. */
    public enum Type {
        FLAG,
        TEXT,
        LIST,
        CHOICE
    }

    private static final Map<String, Option> OLDER_NAMES =
            Map.of("buildOutputDir", BUILD_DIR_NAME, "isolateOutDir", ISOLATE_DIR_NAME);

    private final String key;
    private final Type type;
    private final String description;
    private final String choices;

    Option(String key, Type type, String description) {
        this.key = key;
        this.type = type;
        this.description = description;
        this.choices = "";
    }

    Option(String key, String description, String... choices) {
        this.key = key;
        this.type = Type.CHOICE;
        this.description = description;
        this.choices = String.join(" ", choices);
    }

    /** Whether only an image has it, so that it asks for one. */
    public boolean isOfImage() {
        return compareTo(BASE_IMAGE) >= 0;
    }

    /** Whether its value is an object of names and texts. */
    public boolean isPairs() {
        return Set.of(ENV, TARGET_ENV, CHECK_ENV, IMAGE_ENV, IMAGE_LABELS).contains(this);
    }

    /** By its present or its older name. */
    public static Optional<Option> named(String key) {
        return Stream.of(values())
                .filter(option -> option.key.equals(key))
                .findFirst()
                .or(() -> Optional.ofNullable(OLDER_NAMES.get(key)));
    }

    public String key() {
        return key;
    }

    public Type type() {
        return type;
    }

    public String description() {
        return description;
    }

    public List<String> choices() {
        return choices.isEmpty() ? List.of() : List.of(choices.split(" "));
    }
}
