package dev.islet.runnable.slim;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Folders;
import dev.islet.archive.Format;
import dev.islet.build.BuildCode;
import dev.islet.build.BuildSession;
import dev.islet.build.sandbox.BuildTool;
import dev.islet.build.sandbox.ProcessOutcome;
import dev.islet.build.sandbox.ScriptShell;
import dev.islet.build.sandbox.Toolchain;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.manager.PackageManagers;
import dev.islet.problem.IsletException;
import dev.islet.script.ShellScript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import tools.jackson.databind.node.ObjectNode;

/** Asks {@code @vercel/nft} which files some entry points load. The answer is cached by the files. */
final class FileTracer {
    private static final String FOUND = "traced";

    /**
     * @param modules what is loaded by name from the artifact's root
     * @param conditions those under which {@code exports} is read, besides Node's own
     */
    record Task(SortedSet<String> files, SortedSet<String> modules, SortedSet<String> conditions) {
        Task() {
            this(new TreeSet<>(), new TreeSet<>(), new TreeSet<>());
        }
    }

    private FileTracer() {}

    /** Empty if the tracer must run, and the job may start no process. */
    static Optional<Set<String>> trace(Task task, List<ArtifactFile> files, BuildSession session) throws IOException {
        if (task.files().isEmpty() && task.modules().isEmpty()) {
            return Optional.of(Set.of());
        }
        String key = session.key("trace", Archives.inputsHash(files, Format.TGZ), task);
        Optional<String> found = session.entries().note(key);
        if (found.isEmpty() && session.mayStartProcesses()) {
            found = Optional.of(run(task, files, session));
            session.entries().keepNote(key, found.get());
        }
        return found.map(paths -> Set.copyOf(List.of(paths.split("\0"))));
    }

    private static String run(Task task, List<ArtifactFile> files, BuildSession session) throws IOException {
        session.beginSlowWork();
        session.progress().phase("trace");
        Path folder = session.scratch(session.workshop().caches());
        Folders.write(files, folder);
        Toolchain tools = Toolchain.of(session, List.of(BuildTool.NODE, BuildTool.TRACER, BuildTool.COMPILER));
        ScriptShell shell = new ScriptShell(
                session,
                tools,
                PackageManagers.standard(),
                folder,
                ScriptShell.ARTIFACT_FOLDER,
                ScriptShell.Access.START);
        // It is meant for the program, and may preload one of its files.
        shell.withhold("NODE_OPTIONS");
        ObjectNode json = Json.object()
                .put("tracer", shell.folderOf(BuildTool.TRACER))
                .put("compiler", shell.folderOf(BuildTool.COMPILER))
                .put("answer", FOUND);
        json.set("files", Json.array(task.files()));
        json.set("modules", Json.array(task.modules()));
        json.set("conditions", Json.array(task.conditions()));
        String line = "exec node " + ShellScript.quote(shell.addResourceToHome(FileTracer.class, "trace.cjs")) + " "
                + ShellScript.quote(shell.addToHome("task.json", JsonWriter.compact(json)));
        session.progress().log("Tracing what the program loads.");
        ProcessOutcome outcome = session.run("The tracer", shell.command("", line));
        if (!outcome.succeeded()) {
            throw new IsletException(BuildCode.TRACE_FAILED, "The tracer " + outcome.describe())
                    .withHint("Pass install in place of slim, which ships every production dependency.");
        }
        return shell.readList(FOUND).sorted().collect(Collectors.joining("\0"));
    }
}
