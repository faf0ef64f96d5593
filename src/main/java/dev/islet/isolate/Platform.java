package dev.islet.isolate;

/** A deploy target whose defaults and rules Islet knows. */
public enum Platform {
    FIREBASE,
    CLOUD_RUN,
    LAMBDA;

    /** Whether a package is of the SDK that Lambda's Node runtime brings. */
    public static boolean comesWithLambda(String packageName) {
        return packageName.startsWith("@aws-sdk/");
    }
}
