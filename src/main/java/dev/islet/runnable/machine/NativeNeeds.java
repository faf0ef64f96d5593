package dev.islet.runnable.machine;

import dev.islet.action.BuildCode;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.manager.Machine;
import dev.islet.problem.Problem;
import dev.islet.source.RepoPaths;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an artifact's addons and programs need of the system that runs them. */
public final class NativeNeeds {
    private static final int LAMBDAS_GLIBC = 34;
    private static final Pattern GLIBC = Pattern.compile("GLIBC_2\\.(\\d{1,4})");
    private static final Pattern LIBRARY = Pattern.compile("(.+)\\.so(?:\\.(\\d+)[\\d.]*)?");
    private static final Pattern PRISMA_ENGINE =
            Pattern.compile("(?:libquery_engine|query-engine)-(.+?)(?:\\.so\\.node)?");
    /** Where Debian's name isn't the library's with its version. */
    private static final Map<String, String> PACKAGES = Map.of(
            "libz1",
            "zlib1g",
            "libcrypto3",
            "libssl3",
            "libglib-2.0-0",
            "libglib2.0-0",
            "libgobject-2.0-0",
            "libglib2.0-0",
            "libgio-2.0-0",
            "libglib2.0-0",
            "libbz2-1",
            "libbz2-1.0",
            "libpam0",
            "libpam0g",
            "libvips-cpp42",
            "libvips42");

    private final List<String> paths;
    private final Map<String, Map<String, List<String>>> needsByPath = new TreeMap<>();
    private final Set<String> shippedNames = new HashSet<>();

    /** @param version empty if the library itself is missing */
    public record Need(String file, String library, String version) {
        /** @param system what lacks it, as the subject of a sentence */
        public Problem in(String system) {
            String what = version.isEmpty() ? library : version + " of " + library;
            return Problem.of(BuildCode.LIBRARY_MISSING, file + " needs " + what + ", which " + system + " lacks.")
                    .withHint(
                            version.isEmpty()
                                    ? "Add its package to systemPackages; in Debian that is " + packageOf(library)
                                            + ". Or choose a baseImage that has it."
                                    : "It was built on a newer system. Run it on one as new, or run Islet on one as old, or take a release of the package with builds for older systems.");
        }
    }

    public NativeNeeds(List<ArtifactFile> files, Machine machine) {
        this.paths = files.stream().map(ArtifactFile::path).toList();
        for (ArtifactFile file : files) {
            shippedNames.add(RepoPaths.name(file.path()));
            if (NativeHeader.of(file).filter(header -> header.fits(machine)).isPresent()) {
                needsByPath.put(file.path(), ElfFile.read(file.content()).needs());
            }
        }
    }

    /** @param libraries the system's, by name */
    public List<Need> unmet(Function<String, Optional<Content>> libraries) {
        Map<String, Optional<ElfFile>> read = new HashMap<>();
        return unmetWhere((library, version) -> read.computeIfAbsent(
                        library, name -> libraries.apply(name).map(ElfFile::read))
                .filter(found -> version.isEmpty() || found.defines(version))
                .isEmpty());
    }

    /** Of Lambda's libraries, only the C library is known. */
    public Optional<Problem> unmetOnLambda(Machine machine) {
        return prismaEngine(machine, true)
                .or(() -> unmetWhere((library, version) -> {
                            Matcher glibc = GLIBC.matcher(version);
                            return glibc.matches() && Integer.parseInt(glibc.group(1)) > LAMBDAS_GLIBC;
                        })
                        .stream()
                        .findFirst()
                        .map(need -> need.in("Lambda, with glibc 2." + LAMBDAS_GLIBC + ",")));
    }

    private List<Need> unmetWhere(BiPredicate<String, String> lacks) {
        Map<String, List<Need>> byPath = new TreeMap<>();
        needsByPath.forEach((path, needs) -> byPath.put(
                path,
                needs.entrySet().stream()
                        .filter(library -> !shippedNames.contains(library.getKey())
                                && !library.getKey().matches("|libc\\.(so|musl.*)|ld-.*"))
                        .flatMap(library -> Stream.concat(Stream.of(""), library.getValue().stream())
                                .filter(version -> lacks.test(library.getKey(), version))
                                .limit(1)
                                .map(version -> new Need(path, library.getKey(), version)))
                        .toList()));
        // A package may bring a build for each system, of which one will do.
        Set<String> served = byPath.keySet().stream()
                .filter(path -> MachineFit.isOneOfSeveral(path)
                        && byPath.getOrDefault(path, List.of()).isEmpty()
                        && !isLibrary(path))
                .map(MachineFit::familyOf)
                .collect(Collectors.toSet());
        // A library that nothing links to is a plugin, such as one for a graphics card.
        Set<String> linked = needsByPath.values().stream()
                .flatMap(needs -> needs.keySet().stream())
                .collect(Collectors.toSet());
        return byPath.values().stream()
                .flatMap(List::stream)
                .filter(need -> !isLibrary(need.file()) || linked.contains(RepoPaths.name(need.file())))
                .filter(need ->
                        !(MachineFit.isOneOfSeveral(need.file()) && served.contains(MachineFit.familyOf(need.file()))))
                .toList();
    }

    private static boolean isLibrary(String path) {
        return LIBRARY.matcher(RepoPaths.name(path)).matches();
    }

    /** Prisma chooses its engine by the system's name, whichever would load. */
    public Optional<Problem> prismaEngine(Machine machine, boolean redHat) {
        boolean arm = machine.cpu() == Machine.Cpu.ARM64;
        String system = machine.libc() == Machine.Libc.MUSL
                ? (arm ? "linux-musl-arm64" : "linux-musl")
                : arm ? "linux-arm64" : redHat ? "rhel" : "debian";
        // The tool's own engines are there even for a client that uses none.
        List<String> targets = paths.stream()
                .filter(path -> !path.matches("(.*/)?node_modules/(prisma|@prisma/engines)/.*"))
                .map(path -> PRISMA_ENGINE.matcher(RepoPaths.name(path)))
                .filter(Matcher::matches)
                .map(engine -> engine.group(1))
                .distinct()
                .toList();
        return Optional.of(Problem.of(
                                BuildCode.LIBRARY_MISSING,
                                "Prisma's client has an engine for " + String.join(", ", targets) + ", and none for "
                                        + system + ".")
                        .withHint("Add \"" + system + "-openssl-3.0.x\" to binaryTargets in the schema's generator."))
                .filter(any -> !targets.isEmpty()
                        && targets.stream().noneMatch(target -> target.matches(system + "(-openssl.*)?")));
    }

    /** By Debian's policy for the names of libraries. */
    static String packageOf(String library) {
        Matcher parts = LIBRARY.matcher(library.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (!parts.matches()) {
            return library;
        }
        String version = Objects.toString(parts.group(2), "");
        String name = parts.group(1) + (parts.group(1).matches(".*\\d") && !version.isEmpty() ? "-" : "") + version;
        return PACKAGES.getOrDefault(name, name);
    }
}
