package dev.islet.job;

import dev.islet.source.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * Who submits a job. The same submitter and key give the same job.
 *
 * @param identity tells namesakes apart; null where the name is unique
 */
public record JobSubmitter(
        String name, @Nullable String identity, @Nullable String idempotencyKey) {
    public JobSubmitter(String name, @Nullable String idempotencyKey) {
        this(name, null, idempotencyKey);
    }

    /** One caller's keys can't meet another's. */
    @Nullable
    public String scopedKey() {
        return idempotencyKey == null
                ? null
                : Sha256.of((identity == null ? "" : identity + "\0") + name + "\0" + idempotencyKey);
    }
}
