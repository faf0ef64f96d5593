package dev.islet.report;

import dev.islet.app.AppStart;
import dev.islet.archive.Format;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.manager.PackageManagers;
import dev.islet.script.ProgramCall;
import dev.islet.script.ShellScript;
import java.util.Optional;

/** What to type to start what a job made. */
public final class NextCommand {
    private NextCommand() {}

    /**
     * Empty for what no command starts.
     *
     * @param manager the source's, with or without its version
     */
    public static Optional<String> of(
            String written,
            boolean archived,
            AppStart start,
            Optional<ImageFacts> image,
            String manager,
            Options options) {
        String path = ShellScript.quote(written.startsWith("-") ? "./" + written : written);
        if (image.isPresent()) {
            String pushed = image.get().reference();
            return Optional.of(
                    pushed != null
                            ? "docker run -p 8080:8080 " + pushed
                            : "docker run -p 8080:8080 \"$(docker load -qi " + path + " | sed 's/.*: //')\"");
        }
        if (start.kind() != AppStart.Kind.SERVER) {
            return Optional.empty();
        }
        String unpack =
                options.format() == Format.ZIP ? "unzip -qd app " + path : "mkdir app && tar xzf " + path + " -C app";
        String command = options.flag(Option.FORCE_NPM)
                        || (options.isInstalled()
                                && !ProgramCall.runtimeOf(String.valueOf(start.command()))
                                        .equals("bun"))
                ? PackageManagers.standard().command()
                : manager.replaceFirst("@.*", "");
        return Optional.of((archived ? unpack + " && cd app" : "cd " + path)
                + (options.isInstalled() ? "" : " && " + command + " install") + " && " + command + " start");
    }
}
