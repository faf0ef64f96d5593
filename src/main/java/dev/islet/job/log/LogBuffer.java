package dev.islet.job.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.Limits;
import java.util.ArrayDeque;
import java.util.Deque;

/** The lines of one run that aren't stored yet. Past the limit, only the log's start and its end are kept. */
public final class LogBuffer {
    private final long limit;
    private final StringBuilder unsent = new StringBuilder();
    private final Deque<String> tail = new ArrayDeque<>();
    private long headBytes;
    private long tailBytes;
    private long dropped;
    private boolean headIsFull;

    public LogBuffer(long limit) {
        this.limit = limit;
    }

    public synchronized void add(String text) {
        // A character takes three bytes at most, so a line that is cut to this always fits into half of the log.
        int longest = (int) Math.min(Integer.MAX_VALUE, limit / 8);
        String line =
                (text.length() > longest ? text.substring(0, longest) + "…" : text).replace('\0', '\uFFFD') + "\n";
        int bytes = bytes(line);
        headIsFull |= headBytes + bytes > limit / 2;
        if (!headIsFull) {
            headBytes += bytes;
            unsent.append(line);
            return;
        }
        tail.addLast(line);
        tailBytes += bytes;
        while (headBytes + tailBytes > limit) {
            tailBytes -= bytes(tail.removeFirst());
            dropped++;
        }
    }

    /** Makes the end of the log ready to store. */
    public synchronized void finish() {
        if (dropped > 0) {
            unsent.append("… " + dropped + " lines are left out: the log is past the limit of " + Limits.bytes(limit)
                    + " (islet.limits.log-size).\n");
        }
        tail.forEach(unsent::append);
        tail.clear();
        tailBytes = 0;
        dropped = 0;
    }

    public synchronized String unsent() {
        return unsent.toString();
    }

    public synchronized void markSent(String text) {
        unsent.delete(0, text.length());
    }

    private static int bytes(String line) {
        return line.getBytes(UTF_8).length;
    }
}
