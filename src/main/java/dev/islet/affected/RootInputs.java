package dev.islet.affected;

import dev.islet.app.task.PackageBuilds;
import dev.islet.document.Json;
import dev.islet.manager.ManagerFacts;
import dev.islet.manager.PackageManagers;
import dev.islet.pack.Packer;
import dev.islet.script.BuildScripts;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Workspace;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What many targets read of the workspace's root. */
final class RootInputs {
    private static final Pattern DOCUMENTS =
            Pattern.compile("(?i).*\\.md|docs?|(licen[cs]e|notice)(\\.txt)?|codeowners|renovate\\.json5?"
                    + "|\\.(github|gitlab.*|circleci|buildkite|changeset|husky|vscode|idea|devcontainer|editorconfig)");
    private static final Pattern CHECKS = Pattern.compile(
            "\\.?(eslint|prettier|stylelint|commitlint|lint-?staged|syncpack|markdownlint|jest|vitest|playwright|cypress|knip|biome"
                    + "|lefthook)(rc|ignore)?(\\..*)?|Dockerfile.*|\\.dockerignore|(docker-)?compose.*\\.ya?ml");
    private static final Pattern TESTS = Pattern.compile(
            "(^|[@/-])(eslint|stylelint|jest|vitest|playwright|cypress|storybook|testing-library)($|[/-])");
    private static final Pattern OTHER_CHECKS = Pattern.compile(
            "prettier|@commitlint/.*|@changesets/.*|@biomejs/.*|husky|lefthook|lint-staged|knip|syncpack");
    private static final Pattern INHERITED = Pattern.compile(
            "(babel|postcss|tailwind|uno|panda|webpack|rspack|prisma)\\.config\\.\\w+|\\.(babel|swc|postcss)rc.*");
    private static final Pattern RUSH_LOCKFILE =
            Pattern.compile("(.*/)?common/config/.*/(pnpm-lock\\.yaml|repo-state\\.json)");

    private RootInputs() {}

    /** Whether a package is part of a test runner or a linter. */
    static boolean onlyTests(String name) {
        return TESTS.matcher(name).find();
    }

    /** The same, or a tool that keeps the repository in order. */
    static boolean onlyChecks(String name) {
        return onlyTests(name) || OTHER_CHECKS.matcher(name).matches();
    }

    /** Whether a build is taken not to read a file or folder at the root, unless something names it. */
    static boolean isInert(String name) {
        return DOCUMENTS.matcher(name).matches() || CHECKS.matcher(name).matches();
    }

    /** Whether a field of the root's manifest is compared whole, and not name by name. */
    static boolean isPlainField(String field) {
        return !DependencyRules.isPerPackage(field) && !field.matches("pnpm|(dev|optional)?[dD]ependencies");
    }

    /** All below a folder, for a build that lists it, computes a path into it, or builds whatever is there. */
    record Everything(WorkspacePair pair, String folder) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            pair.diff().report(pair.diff().touching(folder), node);
            pair.dirsBelow(folder).forEach(dir -> node.reads(new PackageInput(pair, dir, Reach.BUILT)));
        }
    }

    /** The files outside all packages. A build may read any of them by a path that no search finds. */
    private record LooseFiles(WorkspacePair pair, boolean ships) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            node.inDoubt("a build may read what lies outside the packages");
            pair.diff().report(pair.diff().paths().stream().filter(this::counts), node);
        }

        private boolean counts(String path) {
            String top = RepoPaths.upwardsFrom(path).stream()
                    .filter(above -> pair.holdsPackages(RepoPaths.parent(above)))
                    .findFirst()
                    .orElseThrow();
            String name = RepoPaths.name(top);
            boolean atRoot = RepoPaths.parent(top).equals(pair.root());
            // A folder among the packages is one more project, in some other language.
            boolean amongPackages = !top.equals(path) && !RepoPaths.contains(RepoPaths.parent(top), pair.root());
            return !pair.isInSomePackage(path)
                    && !amongPackages
                    && !WorkspacePair.isPatch(path)
                    && !RUSH_LOCKFILE.matcher(path).matches()
                    && !DOCUMENTS.matcher(name).matches()
                    && (ships || !CHECKS.matcher(name).matches())
                    && !(atRoot && (Packer.MANAGER_FILES.contains(name) || name.equals(Workspace.MANIFEST)))
                    && !(atRoot && !ships && name.equals("tsconfig.json") && differsOnlyInReferences(path));
        }

        /** A build sees none but those of its own packages. */
        private boolean differsOnlyInReferences(String path) {
            return pair.both().stream()
                            .map(side -> side.workspace()
                                    .documents()
                                    .config(path)
                                    .map(config -> Json.filter(config, field -> !field.equals("references"))))
                            .distinct()
                            .count()
                    == 1;
        }
    }

    /**
     * What every build gets from the root: files, scripts, install hooks and tools.
     *
     * @param ships whether the root is in the artifact too, with all of its tools and their configs
     */
    record ForBuilds(WorkspacePair pair, boolean ships) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            node.reads(new LooseFiles(pair, ships));
            node.reads(new Tools(pair, ships));
            InstallSettings.compareFields(
                    pair,
                    node,
                    field -> isPlainField(field)
                            && (ships
                                    || !CHECKS.matcher(field.replace("Config", ""))
                                            .matches()));
            for (WorkspaceAtCommit side : pair.both()) {
                MentionedInputs inputs = new MentionedInputs(pair, side, Optional.empty(), Reach.BUILT, node);
                PackageBuilds.Recipe hooks = side.rootHooks();
                Predicate<String> mayWrite = word -> !onlyChecks(word);
                inputs.addCommands(
                        hooks.words().stream().filter(mayWrite).toList(),
                        hooks.programs().stream().filter(mayWrite).toList());
                if (ships) {
                    InstallSettings.compareFields(pair, node, field -> field.endsWith("ependencies"));
                    BuildScripts.reachableWords(side.workspace().rootProject().scripts()).stream()
                            .map(pair::pathOf)
                            .filter(path -> !pair.holdsPackages(path)
                                    && pair.ownerOf(path).isEmpty())
                            .flatMap(path -> side.workspace().tree().find(path).stream())
                            .map(entry -> pair.holdsPackages(RepoPaths.parent(entry.path()))
                                    ? entry.path()
                                    : RepoPaths.parent(entry.path()))
                            .forEach(path -> inputs.addPath(path, "a script of the root"));
                }
                // Tools look for their configs in the folders above a package.
                side.workspace().tree().list(pair.root()).stream()
                        .filter(entry -> entry.kind() == Entry.Kind.SYMLINK
                                || INHERITED.matcher(entry.name()).matches())
                        .filter(entry -> !isInert(entry.name()))
                        .forEach(entry -> node.reads(new PathInput(pair, entry.path(), Reach.BUILT)));
            }
        }
    }

    /** The root's dependencies that count although no file of the target names them. */
    private record Tools(WorkspacePair pair, boolean ships) implements InputGraph.Input {
        @Override
        public void examine(InputGraph.Node node) {
            node.inDoubt("a build may use the root's dependencies");
            LockedInputs locked = new LockedInputs(pair, Reach.BUILT, node);
            for (WorkspaceAtCommit side : pair.both()) {
                Workspace workspace = side.workspace();
                // There the root lists the libraries of every app, and each app's imports and their peers say which are
                // its own.
                boolean holdsAllLibraries = !workspace.subprojects().isEmpty()
                        && !PackageManagers.of(workspace).facts().has(ManagerFacts.Trait.LOCKS_VERSIONS_ONLY);
                for (Dependency dependency :
                        Dependency.declaredIn(workspace.rootProject().manifest())) {
                    String name = dependency.name();
                    boolean mayBuild = dependency.kind() == DependencyKind.DEV
                            ? !onlyChecks(name)
                            : !holdsAllLibraries || PackageBuilds.isAmbient(name);
                    if (ships || mayBuild) {
                        locked.follow("", name);
                    }
                }
            }
        }
    }
}
