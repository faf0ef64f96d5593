package dev.islet.pack;

import java.util.regex.Pattern;

/** Knows files of environment variables by name. */
public final class EnvFiles {
    private static final Pattern ENV_FILE = Pattern.compile(
            "(?i)\\.env([._-].*)?|.*\\.env(\\.(local|json|ya?ml))?|\\.envrc(\\..*)?|\\.dev\\.vars(\\..*)?|\\.secret\\.local");
    private static final Pattern TEMPLATE =
            Pattern.compile("(?i)(^|[._-])(example|sample|template|tpl|dist|schema)($|[._-])");
    private static final Pattern CODE = Pattern.compile("(?i)\\.([cm]?[jt]s|map)$");

    private EnvFiles() {}

    /** Not a template such as {@code .env.example}, nor code such as {@code .env.d.ts}. */
    public static boolean isEnvFile(String name) {
        return ENV_FILE.matcher(name).matches()
                && !isTemplate(name)
                && !CODE.matcher(name).find();
    }

    static boolean isTemplate(String name) {
        return TEMPLATE.matcher(name).find();
    }
}
