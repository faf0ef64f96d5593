package dev.islet.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.islet.git.RepoUrl;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheBuilder;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.internal.storage.dfs.DfsRepositoryDescription;
import org.eclipse.jgit.internal.storage.dfs.InMemoryRepository;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.RefUpdate;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.UploadPack;

/** A git host on loopback that serves one repository from memory, read-only and under any name. */
final class SampleHost implements AutoCloseable {
    private static final PersonIdent AUTHOR = new PersonIdent("Islet", "islet@example.com");

    private final Repository repository = new InMemoryRepository(new DfsRepositoryDescription("sample"));
    private final HttpServer server;

    SampleHost() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    RepoUrl url(String name) {
        return RepoUrl.parse("http://localhost:" + server.getAddress().getPort() + "/" + name);
    }

    /** Starts a branch with one commit of these files. */
    void addBranch(String branch, Map<String, String> files) throws IOException {
        try (ObjectInserter objects = repository.newObjectInserter()) {
            DirCache index = DirCache.newInCore();
            DirCacheBuilder entries = index.builder();
            for (Map.Entry<String, String> file : files.entrySet()) {
                DirCacheEntry entry = new DirCacheEntry(file.getKey());
                entry.setFileMode(FileMode.REGULAR_FILE);
                entry.setObjectId(
                        objects.insert(Constants.OBJ_BLOB, file.getValue().getBytes(UTF_8)));
                entries.add(entry);
            }
            entries.finish();
            CommitBuilder commit = new CommitBuilder();
            commit.setTreeId(index.writeTree(objects));
            commit.setAuthor(AUTHOR);
            commit.setCommitter(AUTHOR);
            ObjectId id = objects.insert(commit);
            objects.flush();
            RefUpdate update = repository.updateRef(Constants.R_HEADS + branch);
            update.setNewObjectId(id);
            update.forceUpdate();
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        boolean advertises = exchange.getRequestMethod().equals("GET");
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (exchange;
                UploadPack upload = new UploadPack(repository)) {
            upload.setBiDirectionalPipe(advertises);
            upload.setExtraParameters(List.of("version=2"));
            // JGit skips to the stream's end, which on the exchange's own stream would wait for the next request.
            upload.upload(new ByteArrayInputStream(exchange.getRequestBody().readAllBytes()), body, null);
            exchange.getResponseHeaders()
                    .set("Content-Type", "application/x-git-upload-pack-" + (advertises ? "advertisement" : "result"));
            exchange.sendResponseHeaders(200, 0);
            body.writeTo(exchange.getResponseBody());
        }
    }

    @Override
    public void close() {
        server.stop(0);
        repository.close();
    }
}
