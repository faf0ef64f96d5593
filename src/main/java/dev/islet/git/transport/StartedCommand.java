package dev.islet.git.transport;

import java.io.InputStream;
import java.io.OutputStream;
import org.eclipse.jgit.transport.CredentialsProvider;
import org.eclipse.jgit.transport.RemoteSession;
import org.eclipse.jgit.transport.SshSessionFactory;
import org.eclipse.jgit.transport.URIish;
import org.eclipse.jgit.util.FS;

/** Gives JGit's SSH transport a command that already runs. Its starter reads its errors, and ends it. */
final class StartedCommand extends Process implements RemoteSession {
    private final Process command;
    private final InputStream output;

    StartedCommand(Process command, InputStream output) {
        this.command = command;
        this.output = output;
    }

    SshSessionFactory sessions() {
        return new SshSessionFactory() {
            @Override
            public RemoteSession getSession(URIish address, CredentialsProvider credentials, FS fs, int timeout) {
                return StartedCommand.this;
            }

            @Override
            public String getType() {
                return "islet";
            }
        };
    }

    @Override
    public Process exec(String commandLine, int timeout) {
        return this;
    }

    @Override
    public InputStream getInputStream() {
        return output;
    }

    @Override
    public OutputStream getOutputStream() {
        return command.getOutputStream();
    }

    @Override
    public InputStream getErrorStream() {
        return InputStream.nullInputStream();
    }

    @Override
    public int waitFor() throws InterruptedException {
        return command.waitFor();
    }

    @Override
    public int exitValue() {
        return command.exitValue();
    }

    @Override
    public void destroy() {}

    @Override
    public void disconnect() {}
}
