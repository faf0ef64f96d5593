package dev.islet.access;

import dev.islet.net.Credential;
import dev.islet.testing.GitServer;
import dev.islet.testing.RunningIslet;
import dev.islet.testing.Scratch;
import dev.islet.testing.SmallMonorepo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** One service in shared mode, with two teams, their git server and an OIDC issuer. */
final class SharedIslet {
    static final BearerToken ADMIN = BearerToken.generate();
    static final BearerToken SUBMITTER = BearerToken.generate();
    static final BearerToken READER = BearerToken.generate();
    static final BearerToken OTHER_TEAM = BearerToken.generate();
    static final String GIT_TOKEN = "operators-hunter2";

    private static final Path REPOS = Scratch.folder("islet-shared");
    static final GitServer GIT =
            GitServer.serving(REPOS).requiring(new Credential("x-access-token", GIT_TOKEN).basic());
    static final TestIssuer ISSUER = new TestIssuer();
    static final SmallMonorepo SHOP = repository("acme/shop");
    static final RunningIslet ISLET = start();

    private SharedIslet() {}

    static SmallMonorepo repository(String name) {
        return SmallMonorepo.at(REPOS.resolve(name), GIT.url(name));
    }

    static String[] as(BearerToken token) {
        return as(token.secret());
    }

    static String[] as(String token) {
        return new String[] {"Authorization", "Bearer " + token};
    }

    private static RunningIslet start() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> Scratch.delete(REPOS)));
        List<String> acme = List.of(GIT.url("acme/*"));
        // The first token is given as "islet token" prints it.
        String settings = ADMIN.settings("acme's: admin", acme, Permission.ADMIN)
                + """
                islet:
                  access:
                    tokens:
                      - { name: acme-ci, hash: "%s", permission: submit, repositories: ["%5$s/acme/*"] }
                      - { name: acme-reader, hash: "%s", repositories: ["%5$s/acme/*"] }
                      - { name: rival, hash: "%s", permission: admin, repositories: ["%5$s/rival/*"] }
                    linkable: ["%5$s/common/*"]
                    oidc:
                      - issuer: %s
                        audience: islet
                        rules:
                          - claims: { repository_owner: acme, ref: "refs/heads/*" }
                            permission: submit
                            repositories: ["%5$s/{repository}"]
                      - issuer: %4$s/down
                        audience: islet
                        rules: [{ claims: { groups: platform } }]
                  outbound:
                    repositories: ["%5$s/acme/*", "%5$s/rival/*", "%5$s/common/*"]
                  credentials:
                    - { url: "%5$s/**", token: %6$s }
                """.formatted(
                        SUBMITTER.hash(), READER.hash(), OTHER_TEAM.hash(), ISSUER.url(), GIT.origin(), GIT_TOKEN);
        try {
            Path file = Files.writeString(REPOS.resolve("islet.yaml"), settings);
            return RunningIslet.untilExit("--spring.config.additional-location=" + file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
