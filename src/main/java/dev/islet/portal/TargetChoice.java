package dev.islet.portal;

import dev.islet.job.PackageLister;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A package on offer in the form.
 *
 * @param value its name, or its folder where the name is not unique
 */
public record TargetChoice(String value, String name, String path, boolean chosen) {
    /** The chosen one leads, so that it is in sight in a long list. */
    static List<TargetChoice> among(List<PackageLister.Package> packages, String chosen) {
        Map<String, Long> namesakes =
                packages.stream().collect(Collectors.groupingBy(PackageLister.Package::name, Collectors.counting()));
        return packages.stream()
                .map(one -> {
                    String value = namesakes.getOrDefault(one.name(), 0L) == 1 ? one.name() : one.path();
                    return new TargetChoice(
                            value, one.name(), one.path(), chosen.equals(value) || chosen.equals(one.path()));
                })
                .sorted(Comparator.comparing(choice -> !choice.chosen()))
                .toList();
    }
}
