package dev.islet.git;

import static dev.islet.net.NormalizedUrl.decode;

import dev.islet.net.Credential;
import dev.islet.net.NormalizedUrl;
import dev.islet.problem.IsletException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a repository is: an HTTP(S) or SSH URL, or a local path. Credentials typed into it are kept out of its text. */
public final class RepoUrl {
    private static final int LONGEST = 1000;
    private static final String HOST = "([\\w.-]+|\\[[0-9a-fA-F:.]+])";
    private static final Pattern URL =
            Pattern.compile("(?i)(https?|ssh)://(?:([^/]*)@)?" + HOST + "(?::(\\d{1,5}))?(/[^?#@\\\\]*)?");
    private static final Pattern SCP = Pattern.compile("(\\w[\\w.-]*)@" + HOST + ":([^?#@\\\\]+)");
    private static final Pattern LOCAL = Pattern.compile("(?:/|[A-Za-z]:[/\\\\]).*");
    private static final Pattern FILE_URL = Pattern.compile("(?i)file:(?://(?:localhost)?(?=/)|(?!//))(/.*)");

    private static final Pattern USER = Pattern.compile("\\w[\\w.-]*");

    private final String text;
    private final String key;
    private final NormalizedUrl place;
    private final @Nullable Ssh ssh;
    private final @Nullable Credential credential;

    /** @param path as the server is to be told it */
    public record Ssh(String user, int port, String path) {}

    private RepoUrl(String text, NormalizedUrl place, @Nullable Ssh ssh, @Nullable Credential credential) {
        this.text = text;
        this.place = place;
        this.ssh = ssh;
        this.credential = credential;
        String path = place.path()
                .replace("%", "%25")
                .replace("?", "%3F")
                .replace("#", "%23")
                .replace("@", "%40");
        this.key = place.scheme() + "://" + (ssh == null ? "" : ssh.user() + "@") + place.authority() + path;
    }

    public static RepoUrl parse(String typed) {
        String text = trim(typed, c -> Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF);
        if (text.length() > LONGEST || text.chars().anyMatch(Character::isISOControl)) {
            throw invalid("has control characters or more than " + LONGEST + " characters");
        }
        Matcher file = FILE_URL.matcher(text);
        if (file.matches()) {
            return local(decode(file.group(1)));
        }
        if (LOCAL.matcher(text).matches()) {
            return local(text);
        }
        String trimmed = trim(text, c -> c == '/');
        Matcher url = URL.matcher(trimmed);
        Matcher scp = SCP.matcher(trimmed);
        RepoUrl parsed;
        if (url.matches()) {
            parsed = network(url);
        } else if (scp.matches()) {
            String path = scp.group(3);
            NormalizedUrl place = NormalizedUrl.of("ssh", scp.group(2), path.startsWith("/") ? path : "/" + path);
            parsed = new RepoUrl(trimmed, place, new Ssh(scp.group(1), 22, path), null);
        } else {
            throw invalid("is not an https, http or ssh URL without query or fragment, nor an absolute path");
        }
        if (parsed.place.hasDotSegments()
                || parsed.place.path().contains("//")
                || parsed.place.path().chars().anyMatch(Character::isISOControl)
                || (parsed.ssh != null && parsed.ssh.path().startsWith("-"))) {
            throw invalid("has an empty, \".\" or \"..\" segment, or a path that git would not take");
        }
        return parsed;
    }

    private static RepoUrl network(Matcher url) {
        String scheme = url.group(1).toLowerCase(Locale.ROOT);
        String[] user = Objects.toString(url.group(2), "").split(":", 2);
        int port = url.group(4) == null ? -1 : Integer.parseInt(url.group(4));
        if (port == 0 || port > 65_535) {
            throw invalid("has a port that doesn't exist");
        }
        String rawPath = Objects.toString(url.group(5), "").replace(" ", "%20");
        NormalizedUrl place = NormalizedUrl.of(scheme, url.group(3) + (port < 0 ? "" : ":" + port), decode(rawPath));
        if (scheme.equals("ssh")) {
            String name = user[0].isEmpty() ? "git" : user[0];
            if (user.length > 1 || !USER.matcher(name).matches()) {
                throw invalid("has a password or an odd user name, but SSH takes only the operator's keys");
            }
            String path = decode(rawPath);
            Ssh ssh = new Ssh(name, port < 0 ? 22 : port, path.startsWith("/~") ? path.substring(1) : path);
            return new RepoUrl("ssh://" + name + "@" + place.authority() + rawPath, place, ssh, null);
        }
        Credential credential = user.length == 1 && user[0].isEmpty()
                ? null
                : new Credential(decode(user[0]), user.length > 1 ? decode(user[1]) : "");
        try {
            return new RepoUrl(new URI(place.origin() + rawPath).toASCIIString(), place, null, credential);
        } catch (URISyntaxException e) {
            throw invalid("has a character that must be percent-encoded");
        }
    }

    private static RepoUrl local(String path) {
        try {
            String normal = Path.of(path).toAbsolutePath().normalize().toString();
            String slashed = normal.startsWith("/") ? normal : "/" + normal.replace('\\', '/');
            return new RepoUrl(normal, NormalizedUrl.of("file", "", slashed), null, null);
        } catch (InvalidPathException e) {
            throw invalid("is not a path that this system can spell");
        }
    }

    private static String trim(String text, IntPredicate unwanted) {
        int start = 0;
        int end = text.length();
        while (start < end && unwanted.test(text.charAt(start))) {
            start++;
        }
        while (end > start && unwanted.test(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Never repeats the text, in which a secret could be anywhere once it is malformed. */
    private static IsletException invalid(String why) {
        return new IsletException(GitCode.INVALID_REPO_URL, "The repository URL " + why + ".")
                .withHint("Give the URL that you would clone, such as https://git.example.com/team/shop.git, or a"
                        + " clone's absolute path. Percent-encode / @ ? and # in a password or path.");
    }

    /** The same for every spelling of one repository: with or without {@code .git}, a last slash or credentials. */
    public String key() {
        return key;
    }

    public NormalizedUrl place() {
        return place;
    }

    public boolean isLocal() {
        return place.isFile();
    }

    public boolean hasCredentials() {
        return credential != null;
    }

    @Nullable
    Credential credential() {
        return credential;
    }

    @Nullable
    public Ssh ssh() {
        return ssh;
    }

    /** This URL with the credentials typed into another, if they are on the same server. */
    public RepoUrl withCredentialsOf(RepoUrl other) {
        return credential == null && place.origin().equals(other.place.origin())
                ? new RepoUrl(text, place, ssh, other.credential)
                : this;
    }

    /** The URL as typed, then with {@code .git} added or taken away: a host may know only one of them. */
    public List<String> spellings() {
        return List.of(text, text.endsWith(".git") ? text.replaceFirst("/?\\.git$", "") : text + ".git")
                .subList(0, place.path().isEmpty() ? 1 : 2);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RepoUrl url && text.equals(url.text) && Objects.equals(credential, url.credential);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** Safe to show and store. */
    @Override
    public String toString() {
        return text;
    }
}
