package dev.islet.runnable.slim;

import static java.util.Objects.requireNonNull;

import dev.islet.archive.ArtifactFile;
import dev.islet.isolate.ShippedPackages;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.NameAndSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The licences and notices of the packages that ship. */
final class LicenceFiles {
    private static final Pattern NAME = Pattern.compile(
            "(?i)([^/]*[-_.])?(un)?(licen[cs]es?|copying|notices?)([-_.][^/]*)?(?<!\\.[cm]?[jt]s|\\.map)");

    private LicenceFiles() {}

    static boolean isOne(String pathInPackage) {
        return NAME.matcher(pathInPackage).matches();
    }

    /** For the packages in a framework's own output, from the same releases in the install. */
    static List<ArtifactFile> missingIn(String output, ShippedPackages packages) {
        Map<Boolean, List<String>> inOutput = packages.folders().stream()
                .collect(Collectors.partitioningBy(folder -> RepoPaths.contains(output, folder)));
        Map<NameAndSpec, String> installed = new HashMap<>();
        requireNonNull(inOutput.get(false))
                .forEach(folder -> installed.putIfAbsent(packages.releaseOf(folder), folder));
        List<ArtifactFile> licences = new ArrayList<>();
        for (String folder : requireNonNull(inOutput.get(true))) {
            String twin = installed.getOrDefault(packages.releaseOf(folder), "");
            packages.filesOf(twin).stream()
                    .filter(file -> isOne(RepoPaths.below(twin, file.path())))
                    .map(file -> file.at(folder + "/" + RepoPaths.name(file.path())))
                    .filter(file -> !packages.has(file.path()))
                    .forEach(licences::add);
        }
        return licences;
    }
}
