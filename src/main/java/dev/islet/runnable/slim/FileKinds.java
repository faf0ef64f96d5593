package dev.islet.runnable.slim;

import java.util.regex.Pattern;

/** What a file is to a running program, by its path in its package. */
final class FileKinds {
    private static final Pattern SCRIPT = Pattern.compile(".*\\.([cm]?js|sh)");
    private static final Pattern NEEDS_COMPILING = Pattern.compile(".*\\.([cm]?ts|[jt]sx)");
    private static final Pattern TYPINGS = Pattern.compile(".*\\.d\\.[cm]?ts");
    private static final Pattern SOURCE_MAP = Pattern.compile(".*\\.([cm]?[jt]s|css)\\.map");
    private static final Pattern MARKDOWN = Pattern.compile("(?i).*\\.(md|markdown)");
    private static final Pattern FOR_DEVELOPMENT = Pattern.compile(
            ".*\\.(tsbuildinfo|patch|d\\.[cm]?ts\\.map)|.*\\.(test|spec)\\.[cm]?[jt]sx?(\\.map)?|(tests?|__tests__|\\.yarn|_generated)/.*"
                    + "|(?i:readme|changelog)(\\.(md|txt))?|(\\.?eslint|\\.?prettier|jest|vitest|\\.git|\\.npm|\\.docker)\\.?(config|ignore|rc)[^/]*|Dockerfile[^/]*");

    private static final Pattern FRAMEWORK_CONFIG =
            Pattern.compile("(.*/)?(next|nuxt|nitro|astro|svelte|vite|react-router)\\.config\\.[^/]*");

    private FileKinds() {}

    /** It names the plugins of a build, which the program doesn't load. */
    static boolean isFrameworkConfig(String path) {
        return FRAMEWORK_CONFIG.matcher(path).matches();
    }

    /** @param compiles whether the program runs TypeScript as it is */
    static boolean isCode(String path, boolean compiles) {
        return SCRIPT.matcher(path).matches() || (compiles && needsCompiling(path) && !isTypings(path));
    }

    static boolean needsCompiling(String path) {
        return NEEDS_COMPILING.matcher(path).matches();
    }

    /** Tests, and what serves the tools of a checkout or an install. */
    static boolean isForDevelopment(String path) {
        return FOR_DEVELOPMENT.matcher(path).matches();
    }

    static boolean isTypings(String path) {
        return TYPINGS.matcher(path).matches();
    }

    static boolean isSourceMap(String path) {
        return SOURCE_MAP.matcher(path).matches();
    }

    static boolean isMarkdown(String path) {
        return MARKDOWN.matcher(path).matches();
    }
}
