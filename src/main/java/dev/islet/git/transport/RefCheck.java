package dev.islet.git.transport;

import java.time.Instant;
import java.util.List;

/**
 * A repository's refs as they were at some moment after the check began.
 *
 * @param beganNanos by {@link System#nanoTime}, for comparing within this process
 */
public record RefCheck(long beganNanos, Instant beganAt, List<RemoteRef> refs) {}
