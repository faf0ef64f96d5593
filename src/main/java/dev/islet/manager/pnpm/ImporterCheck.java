package dev.islet.manager.pnpm;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.PackageSelectors;
import dev.islet.lockfile.VersionCatalogs;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.LocalSpec;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Project;
import dev.islet.workspace.VersionRanges;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells whether a lockfile is behind a package's manifest, as a frozen install would. */
record ImporterCheck(PnpmSettings settings, PnpmFile file, Project project) {
    void requireCurrent(Dependency wanted, @Nullable LockedDependency recorded) {
        if (recorded == null) {
            boolean leftOut = overridesOf(wanted.name()).contains("-")
                    || (wanted.kind() == DependencyKind.OPTIONAL && file.main().has("ignoredOptionalDependencies"));
            if (!leftOut && (!settings.hasHooks(file) || settings.isRush())) {
                throw file.errors().outdated(project, wanted, "");
            }
        } else if (!recorded.spec().equals(wanted.spec()) && !isRewritten(wanted, recorded)) {
            throw file.errors().outdated(project, wanted, recorded.spec());
        } else if (recorded.kind() != wanted.kind() && !settings.hasHooks(file)) {
            throw file.errors()
                    .outdated(project, wanted, "it under " + recorded.kind().field());
        } else {
            VersionCatalogs.namedBy(recorded.spec()).ifPresent(catalog -> requireCatalogCurrent(wanted, catalog));
        }
    }

    private boolean isRewritten(Dependency wanted, LockedDependency recorded) {
        List<String> overrides = overridesOf(wanted.name());
        if (overrides.contains(recorded.spec())
                || overrides.stream().anyMatch(spec -> LocalSpec.parse(spec).isPresent())) {
            return true;
        }
        // Rush's own hook narrows ranges to its preferred versions. What another hook does can't be known.
        return settings.isRush()
                ? recorded.to().origin().isLocal()
                        || VersionRanges.admits(
                                recorded.to().version(),
                                NameAndSpec.unalias(wanted.name(), wanted.spec())
                                        .spec())
                : settings.hasHooks(file);
    }

    private void requireCatalogCurrent(Dependency wanted, String catalog) {
        String locked = Json.text(
                file.main().path("catalogs").path(catalog).path(wanted.name()).path("specifier"));
        String range = settings.catalogs().resolve(wanted.name(), wanted.spec());
        boolean fromHook = settings.hasHooks(file) && (range.equals(wanted.spec()) || settings.hasConfigDependencies());
        if (!locked.isEmpty() && !locked.equals(range) && !settings.isRush() && !fromHook) {
            throw file.errors()
                    .outdated(
                            project,
                            new Dependency(wanted.name(), range + " (from its catalog)", wanted.kind()),
                            locked);
        }
    }

    /** For a dependency that the lockfile has and the manifest doesn't. */
    void requireExplained(LockedDependency recorded) {
        if (!recorded.spec().startsWith("runtime:")
                && !settings.hasHooks(file)
                && !settings.extendsPackage(project.name())) {
            throw file.errors().removed(project, recorded.name());
        }
    }

    private List<String> overridesOf(String name) {
        return file.main()
                .path("overrides")
                .propertyStream()
                .filter(override -> PackageSelectors.subject(override.getKey()).equals(name))
                .map(override -> Json.text(override.getValue()))
                .toList();
    }
}
