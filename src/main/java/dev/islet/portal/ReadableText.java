package dev.islet.portal;

import dev.islet.git.Mirrors;
import dev.islet.git.RepoUrl;
import dev.islet.isolate.Options;
import dev.islet.isolate.ShippedPackages;
import dev.islet.job.Job;
import dev.islet.job.result.StoredArtifact;
import dev.islet.report.ArtifactReport;
import dev.islet.source.RepoPaths;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Figures and names as people read them. */
public final class ReadableText {
    private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB");

    private ReadableText() {}

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String count(long value, String one, String many) {
        return number(value) + " " + (value == 1 ? one : many);
    }

    public static String bytes(long count) {
        if (count < 1024) {
            return count + " B";
        }
        double size = count / 1024.0;
        int unit = 0;
        for (; Math.round(size) >= 1024 && unit < UNITS.size() - 1; unit++) {
            size /= 1024;
        }
        return String.format(Locale.ROOT, size < 99.95 ? "%.1f %s" : "%.0f %s", size, UNITS.get(unit));
    }

    public static String growth(@Nullable Long before, @Nullable Long after) {
        long change = Objects.requireNonNullElse(after, 0L) - Objects.requireNonNullElse(before, 0L);
        return (change > 0 ? "+" : change < 0 ? "−" : "±") + bytes(Math.abs(change));
    }

    public static String millis(long millis) {
        long seconds = Math.round(millis / 1000.0);
        return millis < 1000
                ? millis + " ms"
                : seconds < 60
                        ? String.format(Locale.ROOT, "%.1f s", millis / 1000.0)
                        : seconds / 60 + " min " + seconds % 60 + " s";
    }

    public static String took(Job job) {
        Instant end = job.finishedAt();
        return end == null
                ? ""
                : millis(Duration.between(job.createdAt(), end).abs().toMillis());
    }

    public static String ago(Instant then, Instant now) {
        Duration age = Duration.between(then, now);
        if (age.toDays() > 0) {
            return count(age.toDays(), "day", "days") + " ago";
        }
        return age.toHours() > 0
                ? age.toHours() + " h ago"
                : age.toMinutes() > 0 ? age.toMinutes() + " min ago" : "just now";
    }

    public static String shortId(String hash) {
        return hash.substring(0, Math.min(hash.length(), 8));
    }

    /** Such as {@code acme/shop}; for a path, its last folder. */
    public static String repository(RepoUrl url) {
        String path = url.place().path();
        String name = url.isLocal() ? RepoPaths.name(path) : path.replaceFirst("^/", "");
        return name.isEmpty() ? url.toString() : name;
    }

    /** The branch or tag without its prefix, or a short commit id. */
    public static String ref(Job job) {
        String ref = job.fullRef() != null
                ? job.fullRef()
                : Objects.requireNonNullElse(job.request().ref(), "HEAD");
        return Mirrors.isCommitId(ref) ? shortId(ref) : ref.replaceFirst("^refs/(heads|tags)/", "");
    }

    public static String refOfHistory(Job job) {
        return Mirrors.isCommitId(job.fullRef()) ? "the jobs that named a commit" : ref(job);
    }

    /** If so, its files can't be compared with the monorepo's sources. */
    public static boolean hasModules(ArtifactReport report) {
        return report.files().stream().anyMatch(file -> ShippedPackages.isInModules(file.path()));
    }

    public static String target(Job job) {
        StoredArtifact artifact = job.artifact();
        return artifact == null ? job.request().target() : artifact.packageName();
    }

    public static String options(Options options) {
        StringJoiner given = new StringJoiner(", ").setEmptyValue("the defaults");
        options.toJson()
                .forEachEntry(
                        (name, value) -> given.add(name + ": " + (value.isString() ? value.stringValue() : value)));
        return given.toString();
    }

    public static String release(String name, String version) {
        return version.isEmpty() ? name : name + "@" + version;
    }
}
