package dev.islet.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** One real PostgreSQL for all tests, from the machine's binaries or in a container. */
public final class Postgres {
    static final String USER = "islet";
    static final String PASSWORD = "test";

    private static Postgres shared;

    private final String address;
    private final Runnable restart;
    private final AtomicInteger databases = new AtomicInteger();

    private Postgres(String address, Runnable restart) {
        this.address = address;
        this.restart = restart;
    }

    public static synchronized Postgres shared() {
        QuickRun.refuse("PostgreSQL");
        if (shared == null) {
            shared = Backend.CONTAINERS ? inContainer() : fromBinaries();
        }
        return shared;
    }

    private static Postgres fromBinaries() {
        Path home = Scratch.folder("islet-postgres");
        try {
            Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxrwxrwx"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        int port = Scratch.freePort();
        String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=''";
        tool(home, "initdb", "-U", USER, "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        tool(home, "pg_ctl", "start", "-w", "-l", "log", "-o", options);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            tool(home, "pg_ctl", "stop", "-m", "immediate");
            Scratch.delete(home);
        }));
        return new Postgres(
                "127.0.0.1:" + port,
                () -> tool(home, "pg_ctl", "restart", "-w", "-m", "immediate", "-l", "log", "-o", options));
    }

    private static void tool(Path home, String name, String... arguments) {
        List<String> command = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            // PostgreSQL refuses to run as root.
            command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        command.addAll(List.of(binaries().resolve(name).toString(), "-D", "data"));
        command.addAll(List.of(arguments));
        TestProcesses.run(home, command);
    }

    private static Path binaries() {
        File[] debian = Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        return Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator))
                                .map(Path::of),
                        Stream.of(debian).map(version -> version.toPath().resolve("bin")))
                .filter(dir -> Files.isExecutable(dir.resolve("initdb")))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException("PostgreSQL's initdb wasn't found. bin/test installs it."));
    }

    private static Postgres inContainer() {
        PostgreSQLContainer container =
                new PostgreSQLContainer("postgres:17").withUsername(USER).withPassword(PASSWORD);
        container.start();
        String address = container.getHost() + ":" + container.getMappedPort(5432);
        // A restarted container gets another port. When one backend is killed, the server ends all and recovers.
        return new Postgres(address, () -> {
            try {
                execute(address, "copy (select 1) to program 'kill -9 $PPID'");
            } catch (IllegalStateException killed) {
                return;
            }
            throw new AssertionError("PostgreSQL didn't crash");
        });
    }

    /** As host:port. */
    public String address() {
        return address;
    }

    String createDatabase() {
        String name = "islet" + databases.incrementAndGet();
        execute(address, "create database " + name);
        return name;
    }

    /** Makes an empty database, and gives its JDBC URL with the login in it. */
    public String createDatabaseUrl() {
        return "jdbc:postgresql://%s/%s?user=%s&password=%s".formatted(address, createDatabase(), USER, PASSWORD);
    }

    private static void execute(String address, String sql) {
        try (Connection connection =
                        DriverManager.getConnection("jdbc:postgresql://" + address + "/postgres", USER, PASSWORD);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** As after a crash: no connection is told, and the server recovers from its log. */
    public void restart() {
        restart.run();
    }
}
