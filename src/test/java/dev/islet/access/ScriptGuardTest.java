package dev.islet.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.islet.net.SandboxWatch;
import dev.islet.testing.GitRepo;
import dev.islet.testing.NodeRepo;
import dev.islet.testing.RunningIslet;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("full")
class ScriptGuardTest {
    private static final String SCRIPT = """
            (async () => {
              const seen = [];
              for (const host of ['127.0.0.1', '[::ffff:127.0.0.1]'])
                for (const path of ['/v1/jobs', '/']) {
                  const reply = await fetch(`http://${host}:ISLET${path}`, {headers: {'X-Forwarded-For': '192.0.2.1'}});
                  seen.push(/sandboxed-caller/.test(await reply.text()) ? 'refused' : reply.status);
                }
              console.log(process.argv[2], seen.join(), 'download', (await fetch('http://127.0.0.1:FILES')).status);
            })();""";

    @Test
    void scriptsDownloadButCannotUseIsletWhileTheUserStillCan(@TempDir Path dir) throws IOException {
        List<Integer> usersOwn = new CopyOnWriteArrayList<>();
        HttpServer files = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        try (RunningIslet islet = RunningIslet.start(
                "--islet.build.network=true",
                "--islet.build.sandbox=required",
                "--server.forward-headers-strategy=native")) {
            files.createContext("/", exchange -> {
                usersOwn.add(islet.get("/v1/jobs").status());
                usersOwn.add(exitCodeOfCurl(islet.url() + "/v1/jobs"));
                exchange.sendResponseHeaders(204, -1);
                exchange.close();
            });
            files.start();
            GitRepo git = GitRepo.create(dir);
            new NodeRepo(dir)
                    .pack(
                            "app",
                            "`main`: `dist/index.js`, `scripts`: {`postinstall`: `node call.js install > seen.txt`,"
                                    + " `build`: `cat seen.txt && node call.js build && cp -r src dist`}",
                            "")
                    .file(
                            "packages/app/call.js",
                            SCRIPT.replace("ISLET", islet.url().replaceFirst(".*:", ""))
                                    .replace("FILES", "" + files.getAddress().getPort()))
                    .lock();
            git.commit("Call home");

            String job = islet.run("{\"repoUrl\": \"" + dir + "\", \"target\": \"@acme/app\"}")
                    .get("id")
                    .asString();

            assertThat(islet.get("/v1/jobs/" + job + "/log").text())
                    .contains(
                            "install refused,refused,refused,refused download 204",
                            "build refused,refused,refused,refused download 204");
            assertThat(usersOwn).containsExactly(200, 0, 200, 0);
        } finally {
            files.stop(0);
        }
    }

    @Test
    void aCallerThatHasHungUpProvesNothing() throws IOException {
        SandboxWatch.starting();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            InetSocketAddress to = (InetSocketAddress) server.getLocalSocketAddress();
            InetSocketAddress from;
            try (Socket client = new Socket(to.getAddress(), to.getPort())) {
                from = (InetSocketAddress) client.getLocalSocketAddress();
                assertThat(SandboxWatch.isFromOutside(from, to)).isTrue();
            }
            assertThat(SandboxWatch.isFromOutside(from, to)).isFalse();
        } finally {
            SandboxWatch.ended();
        }
    }

    private static int exitCodeOfCurl(String url) throws IOException {
        return new ProcessBuilder("curl", "-fs", "--noproxy", "*", "-o", "/dev/null", url)
                .start()
                .onExit()
                .join()
                .exitValue();
    }
}
