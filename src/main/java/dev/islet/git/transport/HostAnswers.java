package dev.islet.git.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.git.GitCode;
import dev.islet.git.GitErrors;
import dev.islet.git.RepoUrl;
import dev.islet.problem.IsletException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * All that a host sends in one conversation, on its way to JGit. It is held to the transfer's limits, and its two ends
 * are kept, because JGit's errors leave out what the host offered and why it refused.
 */
final class HostAnswers {
    private static final int KEPT = 4096;
    /** JGit holds a list of refs in memory, at several times its size. */
    private static final long MOST_BEFORE_PACK = Runtime.getRuntime().maxMemory() / 16;

    private static final Pattern REFUSAL = Pattern.compile("(?s)\\p{XDigit}{4}ERR (.*)");

    private final RepoUrl url;
    private final GitTransfer transfer;
    private final ByteArrayOutputStream opening = new ByteArrayOutputStream();
    private final StringBuilder ending = new StringBuilder();
    private long bytesBeforePack;
    private boolean packBegan;

    interface Source {
        int read(byte[] buffer, int offset, int length) throws IOException;
    }

    HostAnswers(RepoUrl url, GitTransfer transfer) {
        this.url = url;
        this.transfer = transfer;
    }

    /** Its failures are unchecked, so that none is mistaken for a bad pack. Closing it does nothing. */
    InputStream watch(Source in, Runnable atEnd) {
        return new InputStream() {
            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                int count;
                try {
                    count = in.read(buffer, offset, length);
                } catch (IOException e) {
                    throw GitErrors.ofNetwork(url, e);
                }
                if (count < 0) {
                    atEnd.run();
                } else {
                    note(buffer, offset, count);
                }
                return count;
            }
        };
    }

    private void note(byte[] buffer, int offset, int count) {
        transfer.count(count);
        if (packBegan) {
            return;
        }
        bytesBeforePack += count;
        if (bytesBeforePack > MOST_BEFORE_PACK) {
            throw new IsletException(GitCode.OBJECT_TOO_LARGE, url + " lists more refs than fit in memory.")
                    .withHint("Delete old refs, or ask the operator to give Islet a larger heap (-Xmx).");
        }
        opening.write(buffer, offset, Math.min(count, KEPT - opening.size()));
        ending.append(new String(buffer, offset, count, ISO_8859_1)).delete(0, Math.max(0, ending.length() - KEPT));
    }

    void beginPack() {
        packBegan = true;
    }

    boolean packBegan() {
        return packBegan;
    }

    boolean isEmpty() {
        return opening.size() == 0;
    }

    boolean openedWith(String word) {
        return opening.toString(ISO_8859_1).contains(word);
    }

    /** The words with which the host gave up. */
    Optional<String> refusal() {
        Matcher packet = REFUSAL.matcher(ending);
        return !packBegan && packet.find()
                ? Optional.of(new String(packet.group(1).getBytes(ISO_8859_1), UTF_8))
                : Optional.empty();
    }
}
