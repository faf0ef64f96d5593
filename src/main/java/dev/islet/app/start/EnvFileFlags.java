package dev.islet.app.start;

import dev.islet.app.framework.BuiltApp;
import dev.islet.pack.Packer;
import dev.islet.source.RepoPaths;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Node stops at an {@code --env-file} that is missing, and a deploy gets its variables from the platform. */
final class EnvFileFlags {
    private static final Pattern ENV_FILE = Pattern.compile("--env-file[= ]([\\w./-]+)(?= )");

    private EnvFileFlags() {}

    /** The line that no longer insists on the env files that don't ship. Empty if there are none, or the flag isn't Node's. */
    static Optional<String> optional(StartLine start) {
        boolean byNode = start.walk().calls().stream()
                .filter(call -> call.arguments().stream().anyMatch(word -> word.startsWith("--env-file")))
                .allMatch(call -> Set.of("node", "tsx").contains(call.program()));
        String tolerant = ENV_FILE.matcher(start.line())
                .replaceAll(flag -> ships(start.app(), flag.group(1)) ? "$0" : "--env-file-if-exists=$1");
        return byNode && !tolerant.equals(start.line()) ? Optional.of(tolerant) : Optional.empty();
    }

    private static boolean ships(BuiltApp app, String path) {
        Packer packer = new Packer(app.documents(), app.workspace().root(), Set.of());
        return app.documents()
                .tree()
                .resolve(RepoPaths.resolve(app.base(), path))
                .filter(file -> !packer.isUntracked(file))
                .isPresent();
    }
}
