package dev.islet.inputs;

import java.util.regex.Pattern;

/** Knows by name the packages that write nothing that ships. */
public final class CheckTools {
    private static final Pattern TESTS = Pattern.compile(
            "(^|[@/-])(eslint|stylelint|jest|vitest|playwright|cypress|storybook|testing-library)($|[/-])");
    private static final Pattern OTHERS = Pattern.compile(
            "prettier|@commitlint/.*|@changesets/.*|@biomejs/.*|husky|lefthook|lint-staged|knip|syncpack");

    private CheckTools() {}

    /** Whether a package is part of a test runner or a linter. */
    static boolean onlyTests(String name) {
        return TESTS.matcher(name).find();
    }

    /** The same, or a tool that keeps the repository in order. */
    public static boolean onlyChecks(String name) {
        return onlyTests(name) || OTHERS.matcher(name).matches();
    }
}
