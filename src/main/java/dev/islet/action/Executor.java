package dev.islet.action;

import java.io.IOException;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Runs the processes of one job's actions. */
public interface Executor extends AutoCloseable {
    /** What it adds to a command that can change the result, for the key. Throws if it may not run commands at all. */
    JsonNode environmentOf(Command command);

    /** Why the sandbox can't start, although it is wanted. */
    Optional<String> sandboxObstacle();

    boolean isSandboxed();

    boolean hasNetwork(Command.Access access);

    /** Whether it can tell that a process used a stub. */
    boolean seesTouches() throws IOException;

    int nodeMajor(ToolVersions tools) throws IOException;

    /** Takes the checkout of this name for the next actions, and waits for any other job in it. */
    void enter(String checkout) throws IOException;

    /**
     * The result's files can be read until the next call. Throws {@link InstallFailure} if the action's install isn't in the
     * checkout and can't be made again.
     */
    ActionResult execute(Action action) throws IOException;

    /** Lets other jobs into the checkout. */
    void leave();

    @Override
    void close();
}
