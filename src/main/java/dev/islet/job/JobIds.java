package dev.islet.job;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/** Ids that sort by age: the time in microseconds, then random bits. */
@Component
public final class JobIds {
    private static final Pattern FORM = Pattern.compile("[0-9a-f]{28}");

    private final SecureRandom random = new SecureRandom();
    private final AtomicLong last = new AtomicLong();
    private final Clock clock;

    JobIds(Clock clock) {
        this.clock = clock;
    }

    public static boolean isValid(String id) {
        return FORM.matcher(id).matches();
    }

    /** Every job made before this time has a smaller id. */
    public static String firstAt(Instant time) {
        return digits(micros(time));
    }

    String next() {
        return digits(micros()) + digits(random.nextLong());
    }

    /** The time, never the same twice and never running backwards. */
    public long micros() {
        long now = micros(clock.instant());
        return last.updateAndGet(before -> Math.max(before + 1, now));
    }

    public static long micros(Instant time) {
        return ChronoUnit.MICROS.between(Instant.EPOCH, time);
    }

    private static String digits(long value) {
        return HexFormat.of().toHexDigits(value, 14);
    }
}
