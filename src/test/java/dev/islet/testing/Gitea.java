package dev.islet.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gitea, for its image registry. */
public final class Gitea implements AutoCloseable {
    public static final String USER = "pilot";
    public static final String PASSWORD = "high-tide-9";

    public final String address = "127.0.0.1:" + Scratch.freePort();

    private final Path home = Scratch.folder("islet-gitea");
    private final Process process;

    public Gitea() throws IOException {
        QuickRun.refuse("Gitea");
        Files.writeString(home.resolve("app.ini"), """
                WORK_PATH = %s
                [server]
                HTTP_ADDR = 127.0.0.1
                HTTP_PORT = %s
                ROOT_URL = http://%s/
                OFFLINE_MODE = true
                DISABLE_SSH = true
                [database]
                DB_TYPE = sqlite3
                [security]
                INSTALL_LOCK = true
                [cron.update_checker]
                ENABLED = false
                """.formatted(home, address.split(":")[1], address));
        // It refuses to run as root.
        String gitea =
                "env -u GIT_CONFIG_GLOBAL HOME=$PWD USER=nobody bwrap --dev-bind / / --unshare-user --uid 65534 --die-with-parent gitea --config $PWD/app.ini ";
        Programs.run(
                home,
                Programs.WITH_CONDA,
                gitea + "migrate && " + gitea
                        + "admin user create --must-change-password=false --email pilot@example.com --username " + USER
                        + " --password " + PASSWORD);
        process = Programs.start(home, Programs.WITH_CONDA, "exec " + gitea + "web > log 2>&1");
        TestProcesses.awaitStart(
                process,
                home.resolve("log"),
                () -> new IsletClient("http://" + address).get("/").status() > 0);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        Scratch.delete(home);
    }
}
