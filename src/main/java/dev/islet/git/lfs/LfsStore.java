package dev.islet.git.lfs;

import dev.islet.git.GitErrors;
import dev.islet.git.GitSettings;
import dev.islet.git.RepoUrl;
import dev.islet.git.mirror.Mirror;
import dev.islet.git.mirror.MirrorStore;
import dev.islet.git.transport.GitTransfer;
import dev.islet.git.transport.RemotePool;
import dev.islet.git.transport.SharedTransfers;
import dev.islet.problem.Limits;
import dev.islet.source.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Downloaded LFS files. They are kept beside the mirrors, and evicted like one. */
public final class LfsStore {
    private final GitSettings settings;
    private final MirrorStore mirrors;
    private final RemotePool remotes;
    private final SharedTransfers<Map.Entry<RepoUrl, Path>, Path> downloads;

    public LfsStore(GitSettings settings, MirrorStore mirrors, RemotePool remotes) {
        this.settings = settings;
        this.mirrors = mirrors;
        this.remotes = remotes;
        this.downloads = new SharedTransfers<>(remotes.threads());
    }

    /**
     * @param lfsUrl the address in the commit's {@code .lfsconfig}
     * @param pointers all of the commit's, in the order of their paths; asked for only if a file must be downloaded
     */
    public LfsClient clientFor(RepoUrl url, @Nullable String lfsUrl, Supplier<List<LfsPointer>> pointers) {
        return new LfsClient(url, lfsUrl, pointers, settings, remotes);
    }

    /** The content that a pointer stands for. */
    public InputStream open(LfsClient client, LfsPointer pointer, BooleanSupplier cancelled) throws IOException {
        RepoUrl url = client.url();
        try (Mirror store = mirrors.hold(url.key() + " lfs")) {
            Path file = store.folder().resolve(pointer.oid());
            if (!Files.exists(file) || Files.size(file) != pointer.size()) {
                if (pointer.size() > settings.fetchSize()) {
                    throw Limits.exceeded("An LFS file of " + url, Limits.bytes(settings.fetchSize()), "fetch-size");
                }
                client.findPointers();
                Path temporary = store.temporaryFile();
                downloads.await(
                        Map.entry(url, file),
                        new GitTransfer(url, settings),
                        transfer -> client.download(
                                pointer, transfer, in -> save(url, in, pointer, temporary, file, transfer)),
                        cancelled);
            }
            return Files.newInputStream(file);
        }
    }

    private static Path save(
            RepoUrl url, InputStream in, LfsPointer pointer, Path temporary, Path file, GitTransfer transfer)
            throws IOException {
        try (FileChannel out = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            MessageDigest digest = Sha256.start();
            byte[] buffer = new byte[64 << 10];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                transfer.count(count);
                digest.update(buffer, 0, count);
                write(ByteBuffer.wrap(buffer, 0, count), out);
            }
            if (out.size() != pointer.size() || !Sha256.finish(digest).equals(pointer.oid())) {
                throw GitErrors.lfsMissing(url, "what arrived is not what the pointer describes");
            }
            // Unlike a pack, a plain file has no checksum that would show damage later.
            out.force(false);
            return Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void write(ByteBuffer bytes, FileChannel out) {
        try {
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
        } catch (IOException e) {
            throw GitErrors.ofDisk(e);
        }
    }
}
