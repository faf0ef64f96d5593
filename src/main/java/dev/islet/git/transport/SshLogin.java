package dev.islet.git.transport;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.net.OutboundPolicy;
import dev.islet.net.SshKey;
import dev.islet.problem.IsletException;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.transport.CredentialsProvider;
import org.eclipse.jgit.transport.SshConfigStore;
import org.eclipse.jgit.transport.URIish;
import org.eclipse.jgit.transport.sshd.KeyPasswordProvider;
import org.eclipse.jgit.transport.sshd.ServerKeyDatabase;
import org.eclipse.jgit.transport.sshd.SshdSession;
import org.eclipse.jgit.transport.sshd.SshdSessionFactory;
import org.eclipse.jgit.transport.sshd.agent.ConnectorFactory;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;

/** Signs in with the operator's key and known hosts, and nothing from the machine's {@code ~/.ssh}. */
final class SshLogin extends SshdSessionFactory {
    static final int CONNECT_SECONDS = 20;

    private final SshKey key;
    private final String host;
    private final OutboundPolicy policy;
    private volatile boolean hostRefused;

    private SshLogin(SshKey key, String host, OutboundPolicy policy) {
        super(null, null);
        this.key = key;
        this.host = host;
        this.policy = policy;
    }

    static SshdSession connect(RepoUrl url, RepoUrl.Ssh address, GitSettings settings) throws IOException {
        SshKey key = settings.credentials()
                .keyFor(url.place())
                .orElseThrow(() -> GitErrors.refused(url, "Islet has no SSH key for it"));
        String host = url.place().host();
        settings.policy().resolve(host);
        SshLogin login = new SshLogin(key, host, settings.policy());
        URIish target = new URIish()
                .setScheme("ssh")
                .setUser(address.user())
                .setHost(host)
                .setPort(address.port());
        try {
            return login.getSession(target, null, FS.DETECTED, CONNECT_SECONDS * 1000);
        } catch (IOException e) {
            if (login.hostRefused) {
                throw new IsletException(
                                GitCode.UNTRUSTED_HOST,
                                "The SSH host key of " + host + " is unknown or has changed.",
                                e)
                        .withHint("The operator should verify the key and add it to this URL's known-hosts file.");
            }
            if (String.valueOf(e.getMessage()).contains("Cannot log in")) {
                throw GitErrors.refused(url, "the server did not accept the SSH key, or the key could not be read");
            }
            throw e;
        }
    }

    @Override
    protected @Nullable SshConfigStore createSshConfigStore(File home, File config, String localUser) {
        return null;
    }

    @Override
    protected @Nullable ConnectorFactory getConnectorFactory() {
        return null;
    }

    @Override
    protected String getDefaultPreferredAuthentications() {
        return "publickey";
    }

    @Override
    protected List<Path> getDefaultIdentities(File sshFolder) {
        return List.of(key.privateKey());
    }

    @Override
    protected List<Path> getDefaultKnownHostsFiles(File sshFolder) {
        return List.of(key.knownHosts());
    }

    @Override
    protected KeyPasswordProvider createKeyPasswordProvider(CredentialsProvider unused) {
        return new KeyPasswordProvider() {
            @Override
            public char[] getPassphrase(URIish file, int attempt) {
                return Objects.toString(key.passphrase(), "").toCharArray();
            }

            @Override
            public void setAttempts(int attempts) {}

            @Override
            public boolean keyLoaded(URIish file, int attempt, Exception error) {
                return false;
            }
        };
    }

    @Override
    protected ServerKeyDatabase createServerKeyDatabase(File home, File sshFolder) {
        ServerKeyDatabase known = super.createServerKeyDatabase(home, sshFolder);
        return new ServerKeyDatabase() {
            @Override
            public List<PublicKey> lookup(String name, InetSocketAddress remote, Configuration config) {
                return known.lookup(name, remote, config);
            }

            @Override
            public boolean accept(
                    String name,
                    InetSocketAddress remote,
                    PublicKey offered,
                    Configuration config,
                    CredentialsProvider unused) {
                // The name was looked up again to connect, so the address is judged again before signing in.
                policy.require(host, remote.getAddress());
                hostRefused = !known.accept(name, remote, offered, config, null);
                return !hostRefused;
            }
        };
    }
}
