import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import org.apache.sshd.common.keyprovider.FileKeyPairProvider;
import org.apache.sshd.server.SshServer;
import org.apache.sshd.server.command.AbstractCommandSupport;
import org.apache.sshd.server.config.keys.AuthorizedKeysAuthenticator;

/** Serves the git repository that it is given over SSH on loopback, and prints its port. Its library is in Islet's jar. */
public class GitSshServer {
    public static void main(String[] args) throws Exception {
        SshServer server = SshServer.setUpDefaultServer();
        server.setHost("127.0.0.1");
        server.setKeyPairProvider(new FileKeyPairProvider(Path.of("host")));
        server.setPublickeyAuthenticator(new AuthorizedKeysAuthenticator(Path.of("client.pub")));
        server.setCommandFactory((channel, command) -> new AbstractCommandSupport(command, null) {
            @Override
            public void run() {
                try {
                    Process git = new ProcessBuilder("git", "upload-pack", args[0]).start();
                    new Thread(() -> copy(getInputStream(), git.getOutputStream())).start();
                    copy(git.getInputStream(), getOutputStream());
                    onExit(git.waitFor());
                } catch (IOException | InterruptedException e) {
                    onExit(1);
                }
            }
        });
        server.start();
        System.out.println("port " + server.getPort() + ".");
        System.in.read();
        System.exit(0);
    }

    private static void copy(InputStream from, OutputStream to) {
        byte[] buffer = new byte[8192];
        try (to) {
            for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
                to.write(buffer, 0, count);
                to.flush();
            }
        } catch (IOException hungUp) {
            // The client then reports it.
        }
    }
}
