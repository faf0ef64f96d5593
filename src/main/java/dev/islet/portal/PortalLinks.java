package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.job.Job;
import java.net.URLEncoder;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Links within the portal. */
public final class PortalLinks {
    /** Browsers take a start of two slashes, or a slash and a backslash, for another host. */
    private static final Pattern LOCAL = Pattern.compile("/(?!/)[!-~&&[^\\\\]]{0,1000}");

    private PortalLinks() {}

    /** @param query name, value, name, value; a null or empty value is left out */
    public static String of(String path, @Nullable String... query) {
        StringJoiner joined = new StringJoiner("&", path + "?", "").setEmptyValue(path);
        for (int i = 0; i < query.length; i += 2) {
            String value = query[i + 1];
            if (value != null && !value.isEmpty()) {
                joined.add(query[i] + "=" + URLEncoder.encode(value, UTF_8));
            }
        }
        return joined.toString();
    }

    public static String job(Job job) {
        return "/jobs/" + job.id();
    }

    public static String why(Job job, String name) {
        return of(job(job) + "/why", "name", name);
    }

    public static String api(Job job, String output) {
        return "/v1/jobs/" + job.id() + "/" + output;
    }

    /** The path if it stays on this service, else the first page. */
    public static String local(@Nullable String path) {
        return path != null && LOCAL.matcher(path).matches() ? path : "/";
    }
}
