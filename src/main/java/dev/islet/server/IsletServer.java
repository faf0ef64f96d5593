package dev.islet.server;

import dev.islet.archive.Release;
import dev.islet.store.DataDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** The service. */
@SpringBootApplication(scanBasePackages = "dev.islet", proxyBeanMethods = false)
public class IsletServer {
    private static final Logger LOG = LoggerFactory.getLogger(IsletServer.class);

    /** Returns once it takes requests. If it can't start, it prints the reason and throws. */
    public static ConfigurableApplicationContext start(String... args) {
        Thread.setDefaultUncaughtExceptionHandler(new VitalThreads());
        SpringApplication application = new SpringApplication(IsletServer.class);
        application.setLogStartupInfo(false);
        ConfigurableApplicationContext context = application.run(args);
        Environment environment = context.getEnvironment();
        String address = environment.getProperty("server.address", "");
        LOG.info(
                "Islet {} is ready at http://{}:{}, with its data in {}",
                Release.VERSION,
                address.contains(":") ? "[" + address + "]" : address,
                environment.getProperty("local.server.port"),
                context.getBean(DataDir.class).root());
        return context;
    }
}
