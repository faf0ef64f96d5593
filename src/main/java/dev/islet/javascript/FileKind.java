package dev.islet.javascript;

import dev.islet.source.RepoPaths;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a file or folder is, by its name. One name may be of several kinds. */
public enum FileKind {
    /** Node runs it as it is. */
    JAVASCRIPT(".*\\.[cm]?js"),
    TYPESCRIPT(".*\\.[cm]?tsx?"),
    /** JavaScript or TypeScript, with or without JSX. */
    SOURCE(".*\\.[cm]?[jt]sx?"),
    /** Markup with scripts and styles in it. */
    COMPONENT(".*\\.(vue|svelte|astro)"),
    STYLE_SHEET(".*\\.(css|pcss|postcss|scss|sass|less|styl)"),
    TEST(".*\\.(spec|test|e2e-spec|cy|stories)(\\.\\w+)?|(__)?(tests?|e2e|specs|mocks)(__)?|test-setup.*"),
    TSCONFIG("[jt]sconfig.*\\.json"),
    /** Any tool's. */
    CONFIG(".*\\.config\\.\\w+|\\.[\\w-]+rc(\\.\\w+)?|(project|turbo|angular|nest-cli|codegen|buf\\.gen)\\.\\w+"),
    /** A config of the kind that compilers and bundlers have. */
    COMPILER_CONFIG(".*\\.config\\.\\w+|\\.(babel|swc)rc.*|nest-cli\\.json"),
    /** Its tool looks for it in the folders above a package too. */
    INHERITED_CONFIG(
            "(babel|postcss|tailwind|uno|panda|webpack|rspack|prisma)\\.config\\.\\w+|\\.(babel|swc|postcss)rc.*"),
    /** Of a config: its name suggests that it is for tests or linters. */
    FOR_CHECKS(".*(jest|test|spec|lint|prettier|playwright|cypress|karma|knip|typedoc).*"),
    /** For people, CI systems and editors. */
    DOCUMENT("(?i).*\\.md|docs?|(licen[cs]e|notice)(\\.txt)?|codeowners|renovate\\.json5?"
            + "|\\.(github|gitlab.*|circleci|buildkite|changeset|husky|vscode|idea|devcontainer|editorconfig)"),
    /** It surely belongs to a linter, a test runner or Docker. */
    DEVELOPMENT_SETTINGS(
            "\\.?(eslint|prettier|stylelint|commitlint|lint-?staged|syncpack|markdownlint|jest|vitest|playwright|cypress|knip|biome"
                    + "|lefthook)(rc|ignore)?(\\..*)?|Dockerfile.*|\\.dockerignore|(docker-)?compose.*\\.ya?ml"),
    /** A compiler's or task runner's own cache. */
    SCRATCH("\\.(cache|turbo|nx|angular)|.*\\.tsbuildinfo"),
    /** Directly in node_modules: tools' caches, and the package managers' own state. */
    INSTALL_SCRATCH(
            "\\.(cache|tmp|temp|bin|vite.*|vue.*|astro|nitro|vinxi|tanstack.*|nx.*|mf|federation|rollup.*|pnpm.*|bun.*|yarn.*"
                    + "|package-.*|modules\\.yaml|ignored.*|mobile.*)|\\$.*");

    private static final Pattern HIDDEN_OR_HELPER =
            Pattern.compile("\\.[^.].*|(__)?fixtures(__)?|.*\\.config(\\.\\w+)?");

    private final Pattern names;

    FileKind(String names) {
        this.names = Pattern.compile(names);
    }

    /** Only the last name of a path counts. */
    public boolean matches(String path) {
        return names.matcher(RepoPaths.name(path)).matches();
    }

    /** Whether a path leads to, or through, a test or a tool's config, which a program seldom loads. */
    public static boolean isForDevelopment(String path) {
        return Stream.of(path.split("/"))
                .anyMatch(name ->
                        TEST.matches(name) || HIDDEN_OR_HELPER.matcher(name).matches());
    }

    /** Whether a build is taken not to read a file or folder, unless something names it. */
    public static boolean isIgnoredByBuilds(String name) {
        return DOCUMENT.matches(name) || DEVELOPMENT_SETTINGS.matches(name);
    }
}
