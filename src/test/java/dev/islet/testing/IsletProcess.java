package dev.islet.testing;

import dev.islet.server.IsletServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A service in a JVM of its own, with a 512 MiB heap. It keeps its port and its data when it is started again. */
public final class IsletProcess extends IsletClient implements AutoCloseable {
    private final Path home = Scratch.folder("islet-node");
    private final List<String> arguments;
    private volatile Process process;

    private IsletProcess(int port, List<String> program, String... args) {
        super("http://127.0.0.1:" + port);
        List<String> own = new ArrayList<>(List.of("--server.port=" + port));
        own.addAll(List.of(args));
        arguments = new ArrayList<>(List.of("-Xmx512m", "-Daws.disableEc2Metadata=true", "-Djava.io.tmpdir=" + home));
        arguments.addAll(program);
        arguments.addAll(RunningIslet.withDefaults(dataDir(), own));
    }

    public static void main(String[] args) {
        IsletServer.start(args);
    }

    public static IsletProcess start(String... args) {
        return start(List.of("-cp", System.getProperty("java.class.path"), IsletProcess.class.getName()), args);
    }

    /** The service of a runnable jar, such as a release's. */
    public static IsletProcess ofJar(Path jar, String... args) {
        return start(List.of("-jar", jar.toString(), "serve"), args);
    }

    private static IsletProcess start(List<String> program, String... args) {
        IsletProcess node = new IsletProcess(Scratch.freePort(), program, args);
        node.launch();
        return node;
    }

    public void launch() {
        process = TestProcesses.java(arguments, home.resolve("log"));
        TestProcesses.awaitStart(
                process,
                home.resolve("log"),
                () -> get("/actuator/health/readiness").status() == 200);
    }

    /** SIGTERM. */
    public void stop() {
        process.destroy();
        process.onExit().join();
    }

    public void signal(String name) {
        Programs.run(home, Map.of(), "kill -" + name + " " + process.pid());
    }

    /** SIGKILL. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    public Path dataDir() {
        return home.resolve("data");
    }

    public String output() {
        return TestProcesses.read(home.resolve("log"));
    }

    @Override
    public void close() {
        kill();
        Scratch.delete(home);
    }
}
