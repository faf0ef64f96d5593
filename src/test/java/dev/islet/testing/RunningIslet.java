package dev.islet.testing;

import dev.islet.server.IsletServer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;

/** A real service in this process, on a free port. */
public final class RunningIslet extends IsletClient implements AutoCloseable {
    private static RunningIslet shared;

    private final ConfigurableApplicationContext context;
    private final Path scratch;

    private RunningIslet(ConfigurableApplicationContext context, Path scratch) {
        super("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port"));
        this.context = context;
        this.scratch = scratch;
    }

    /** One service in local mode for all tests. Don't close it. */
    public static synchronized RunningIslet shared() {
        if (shared == null) {
            shared = untilExit();
        }
        return shared;
    }

    /** A service that is closed when the tests are over. */
    public static RunningIslet untilExit(String... args) {
        RunningIslet islet = start(args);
        Runtime.getRuntime().addShutdownHook(new Thread(islet::close));
        return islet;
    }

    /** @param args as for {@code islet serve}, each {@code --name=value} */
    public static RunningIslet start(String... args) {
        QuickRun.refuse("a service");
        Path scratch = Scratch.folder("islet-data");
        try {
            return new RunningIslet(
                    IsletServer.start(withDefaults(scratch, List.of(args)).toArray(String[]::new)), scratch);
        } catch (RuntimeException e) {
            Scratch.delete(scratch);
            throw e;
        }
    }

    static List<String> withDefaults(Path dataDir, List<String> args) {
        Map<String, String> byName = new LinkedHashMap<>();
        Stream<String> defaults = Stream.of(
                "--server.port=0",
                "--islet.data-dir=" + dataDir,
                "--islet.build.tools-dir=" + Path.of(System.getProperty("user.home"), ".cache", "islet", "tools"),
                "--islet.jobs.retry-delay=50ms",
                "--islet.jobs.drain=1s",
                "--logging.level.dev.islet=warn");
        Stream.concat(defaults, args.stream()).forEach(arg -> byName.put(arg.replaceAll("(?s)=.*", ""), arg));
        return List.copyOf(byName.values());
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public <T> T bean(String name, Class<T> type) {
        return context.getBean(name, type);
    }

    @Override
    public void close() {
        context.close();
        Scratch.delete(scratch);
    }
}
