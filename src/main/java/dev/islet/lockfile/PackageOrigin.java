package dev.islet.lockfile;

/** Where a locked package comes from. */
public enum PackageOrigin {
    /** A folder of the repository whose dependencies the manager installs in place. */
    WORKSPACE,
    /** A folder of the repository that the manager copies. */
    FOLDER,
    /** A folder of the repository that is linked, and whose dependencies nobody installs. */
    LINK,
    /** An archive in the repository. */
    TARBALL,
    REGISTRY,
    GIT,
    URL,
    /** Part of another third-party package, such as a bundled dependency. */
    EMBEDDED;

    public boolean isLocal() {
        return this == WORKSPACE || this == FOLDER || this == LINK || this == TARBALL;
    }

    public static PackageOrigin ofLocalPath(String path) {
        return path.endsWith(".tgz") || path.endsWith(".tar.gz") || path.endsWith(".tar") ? TARBALL : FOLDER;
    }

    /** For a lockfile that gives an address, or none for the default registry. */
    public static PackageOrigin ofDownload(String url, String version) {
        return isGitUrl(url) ? GIT : url.isEmpty() || isRegistryUrl(url, version) ? REGISTRY : URL;
    }

    /** Registries lay out their tarballs in one of two ways. */
    public static boolean isRegistryUrl(String url, String version) {
        return url.contains("/-/")
                || (url.contains("/download/") && url.contains("/" + version + "/") && !url.contains("/releases/"));
    }

    public static boolean isGitUrl(String url) {
        return url.startsWith("git+")
                || url.startsWith("git:")
                || url.startsWith("git@")
                || url.startsWith("ssh:")
                || url.startsWith("github:")
                || url.contains(".git#");
    }
}
