package dev.islet.job.run;

import dev.islet.job.JobCode;
import dev.islet.job.log.LogLines;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Fault;
import dev.islet.problem.IsletException;
import dev.islet.store.StoreFailures;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns anything that was thrown into what a client may see, and logs the rest for the operator. */
public final class FailureExplainer {
    private static final Logger LOG = LoggerFactory.getLogger(FailureExplainer.class);

    private FailureExplainer() {}

    public static IsletException explain(Throwable failure) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return explain(failure.getCause());
        }
        if (failure instanceof IsletException known) {
            if (known.fault() == Fault.INTERNAL) {
                LOG.error("A defect in Islet", known);
            } else if (known.fault() == Fault.UNAVAILABLE && known.getCause() != null) {
                LOG.warn(
                        "{}: {}",
                        known.problem().code(),
                        LogLines.escape(known.getCause().toString()));
            }
            return known;
        }
        if (failure instanceof OutOfMemoryError) {
            LOG.error("Out of memory", failure);
            return new IsletException(JobCode.OUT_OF_MEMORY, "Islet ran out of memory.")
                    .withHint("Ask the operator for a larger heap (-Xmx) or fewer workers (islet.jobs.workers).");
        }
        Optional<IsletException> ofStore = StoreFailures.explain(failure);
        if (ofStore.isPresent()) {
            LOG.warn("{}: {}", ofStore.get().problem().code(), failure.toString());
            return ofStore.get();
        }
        LOG.error("A defect in Islet", failure);
        return new IsletException(CoreCode.INTERNAL_ERROR, "Islet met a defect of its own.", failure)
                .withHint("Please report it, with the service's log.");
    }
}
