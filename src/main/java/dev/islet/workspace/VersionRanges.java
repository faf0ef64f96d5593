package dev.islet.workspace;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.semver4j.Semver;

/** npm's version ranges. */
public final class VersionRanges {
    private static final int LONGEST = 512;
    private static final Pattern RANGE = Pattern.compile("([\\s<>=~^v]*[0-9*][-+0-9A-Za-z.*\\s<>=~^|]*|[xX]|)");

    private static final Pattern SIMPLE = Pattern.compile("(\\^|~|>=|)(\\d{1,9})\\.(\\d{1,9})\\.(\\d{1,9})");

    private VersionRanges() {}

    /** False for tags, paths, URLs and protocols. */
    public static boolean isRange(String spec) {
        return spec.length() <= LONGEST && RANGE.matcher(spec).matches();
    }

    public static boolean isAny(String spec) {
        return spec.isBlank() || spec.equals("*") || spec.equalsIgnoreCase("x");
    }

    public static boolean satisfies(String version, String range) {
        // The usual cases first: the library is slow to start, and a lockfile has thousands of ranges.
        Matcher release = SIMPLE.matcher(version);
        Matcher simple = SIMPLE.matcher(range);
        if (release.matches() && release.group(1).isEmpty() && simple.matches()) {
            return satisfies(numbers(release), simple.group(1), numbers(simple));
        }
        if (isAny(range)) {
            return !version.isEmpty() && !version.contains("-");
        }
        try {
            Semver parsed = isRange(range) ? Semver.parse(version) : null;
            return parsed != null && parsed.satisfies(range);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private static boolean satisfies(int[] version, String operator, int[] least) {
        int fixed = switch (operator) {
            case ">=" -> 0;
            case "^" -> least[0] > 0 ? 1 : least[1] > 0 ? 2 : 3;
            case "~" -> 2;
            default -> 3;
        };
        return Arrays.compare(version, least) >= 0 && Arrays.equals(version, 0, fixed, least, 0, fixed);
    }

    private static int[] numbers(Matcher simple) {
        return new int[] {
            Integer.parseInt(simple.group(2)), Integer.parseInt(simple.group(3)), Integer.parseInt(simple.group(4))
        };
    }

    /** As {@link #satisfies}, but a prerelease counts as its release and {@code *} takes anything. */
    public static boolean admits(String version, String range) {
        return isAny(range)
                || satisfies(version, range)
                || (version.contains("-") && satisfies(version.substring(0, version.indexOf('-')), range));
    }

    /** The first number of a version or range; 0 if there is none. */
    public static int major(@Nullable String version) {
        Matcher number = Pattern.compile("\\d{1,6}").matcher(version == null ? "" : version);
        return number.find() ? Integer.parseInt(number.group()) : 0;
    }
}
