package dev.islet.portal;

import com.nimbusds.jose.JOSEException;
import dev.islet.access.BearerToken;
import dev.islet.testing.GitServer;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.Scratch;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tools.jackson.databind.JsonNode;

/** One service in shared mode, with its git host, its provider and three tokens. */
public final class Company {
    public static final BearerToken SUBMITTER = BearerToken.generate();
    public static final BearerToken READER = BearerToken.generate();
    public static final BearerToken RIVAL = BearerToken.generate();

    private static final Path REPOS = Scratch.folder("islet-company");
    public static final GitServer GIT = GitServer.serving(REPOS);
    public static final Provider PROVIDER;
    public static final RunningIslet ISLET;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Scratch.delete(REPOS)));
        // A CI job's token is for the service's own URL, so the port must be known beforehand.
        int port = Scratch.freePort();
        try {
            PROVIDER = new Provider();
            String settings = """
                    islet:
                      portal:
                        oidc: { issuer: "%1$s", client-id: %2$s, client-secret: %3$s, name: Acme }
                      outbound:
                        repositories: ["%4$s/**"]
                      access:
                        tokens:
                          - { name: ci, hash: "%5$s", permission: submit, repositories: ["%4$s/acme/*"] }
                          - { name: reader, hash: "%6$s", repositories: ["%4$s/acme/*"] }
                          - { name: rival, hash: "%7$s", permission: admin, repositories: ["%4$s/rival/*"] }
                        oidc:
                          - issuer: "%1$s"
                            audience: http://127.0.0.1:%8$d
                            rules:
                              - { claims: { groups: platform }, permission: admin, repositories: ["%4$s/acme/*"] }
                              - { claims: { repository_owner: acme }, permission: submit, repositories: ["%4$s/acme/*"] }
                    """.formatted(
                            PROVIDER.url(),
                            Provider.CLIENT,
                            Provider.SECRET,
                            GIT.origin(),
                            SUBMITTER.hash(),
                            READER.hash(),
                            RIVAL.hash(),
                            port);
            Path file = Files.writeString(REPOS.resolve("islet.yaml"), settings);
            ISLET = RunningIslet.untilExit("--server.port=" + port, "--spring.config.additional-location=" + file);
        } catch (IOException | JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    private Company() {}

    public static SmallMonorepo repository(String name) {
        return SmallMonorepo.at(REPOS.resolve(name), GIT.url(name));
    }

    public static JsonNode run(SmallMonorepo repo, BearerToken token) {
        return ISLET.run(repo.request(), "Authorization", "Bearer " + token.secret());
    }
}
