package dev.islet.workspace;

/** The package managers, one for each lockfile format. All else about them is in {@code dev.islet.manager}. */
public enum Family {
    NPM("npm", "package-lock.json"),
    PNPM("pnpm", "pnpm-lock.yaml"),
    YARN_CLASSIC("yarn", "yarn.lock"),
    YARN_BERRY("yarn", "yarn.lock"),
    BUN("bun", "bun.lock");

    private final String command;
    private final String lockfile;

    Family(String command, String lockfile) {
        this.command = command;
        this.lockfile = lockfile;
    }

    public String command() {
        return command;
    }

    public String lockfile() {
        return lockfile;
    }
}
