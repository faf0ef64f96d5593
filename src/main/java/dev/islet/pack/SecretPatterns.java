package dev.islet.pack;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What secrets look like in text. Each method names the first that it finds. */
final class SecretPatterns {
    private static final String PRIVATE_KEY = "a private key";
    private static final String PASSWORD_URL = "a URL with a password";

    /** Settings are short, and reading every name in a large data file is slow. */
    private static final int LONGEST_SETTINGS = 64 << 10;

    /** A fixed start, which is quick to search for, and what follows it. The first group is the secret. */
    private record Shape(String what, String start, Pattern pattern) {
        Shape(String what, String start, String rest) {
            this(what, start, Pattern.compile(Pattern.quote(start) + rest));
        }

        boolean isAt(String text, int at, Predicate<String> isReal) {
            if (!text.startsWith(start, at)
                    || (Character.isLetter(start.charAt(0))
                            && at > 0
                            && Character.isLetterOrDigit(text.charAt(at - 1)))) {
                return false;
            }
            Matcher match = pattern.matcher(text).region(at, text.length());
            return match.lookingAt() && isReal.test(match.group(1));
        }
    }

    private static final List<Shape> ISSUED = List.of(
            // Line breaks may be escaped, or the lines joined in code; an encrypted key has headers first.
            new Shape(PRIVATE_KEY, "PRIVATE KEY", "(?: BLOCK)?-----(?:(?!-----)[\\s\\S]){0,120}?([A-Za-z0-9+/]{60})"),
            new Shape(PRIVATE_KEY, "Private-Lines: ", "\\d+\\s+([A-Za-z0-9+/]{40})"),
            new Shape(PRIVATE_KEY, "AGE-SECRET-KEY-1", "([A-Z0-9]{58})"),
            new Shape("an AWS access key", "AKIA", "([A-Z2-7]{16})(?![\\w+/])"),
            new Shape("a GitHub token", "ghp_", "([A-Za-z0-9]{36})"),
            new Shape("a GitHub token", "gho_", "([A-Za-z0-9]{36})"),
            new Shape("a GitHub token", "ghs_", "([A-Za-z0-9]{36})"),
            new Shape("a GitHub token", "github_pat_", "(\\w{60})"),
            new Shape("a GitLab token", "glpat-", "([\\w-]{20})"),
            new Shape("a Google client secret", "GOCSPX-", "([\\w-]{28})"),
            new Shape("an npm token", "npm_", "([A-Za-z0-9]{36})\\b"),
            new Shape("a Slack token", "xox", "[abpr]-\\d{8,14}-([A-Za-z0-9-]{24,80})"),
            new Shape("a Stripe key", "sk_live_", "([A-Za-z0-9]{24})"),
            new Shape("a Stripe key", "rk_live_", "([A-Za-z0-9]{24})"),
            new Shape("a SendGrid key", "SG.", "[\\w-]{22}\\.([\\w-]{43})"),
            new Shape("an API key", "sk-", "(?:ant|proj|svcacct)-([\\w-]{60})"));

    private static final Shape ANY_KEY =
            new Shape(PRIVATE_KEY, "-----BEGIN ", "[A-Z ]{0,12}PRIVATE KEY-----(?:\\s|\\\\[rn]){0,9}([\\w+/]{4,80})");
    private static final String USER_INFO = "[^/\\s:@\"']{0,200}:([^/\\s@\"'$<{]{1,200})@";
    private static final Shape ANY_URL = new Shape(PASSWORD_URL, "://", USER_INFO);
    private static final Shape REMOTE_URL =
            new Shape(PASSWORD_URL, "://", USER_INFO + "(?!127\\.|[\\w.-]{0,200}example)[\\w-]{1,63}\\.\\w");

    /** Every byte of an artifact is searched, so one pass looks up each three characters here before it tries a shape. */
    private static final boolean[] MAY_START = new boolean[1 << 15];

    static {
        Stream.concat(ISSUED.stream(), Stream.of(REMOTE_URL))
                .forEach(shape -> MAY_START[shape.start().chars().limit(3).reduce(0, SecretPatterns::roll)] = true);
    }

    private static final Pattern COMMENT = Pattern.compile("(?m)^[ \\t]*[#;].*");
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?<![\\w.-])([\\w.-]{1,80}+)[\"']?[ \\t]*+[:=][ \\t]*+[\"']?([^\\s\"',]{1,200})");
    private static final Pattern SECRET_NAME =
            Pattern.compile("(secret|token|passw(or)?d|passphrase|_pass|_pwd|(_|api|private|secret|access)key)"
                    + "(_(base|base64|prod|production|live|\\d+))?$");
    private static final Pattern PUBLIC_NAME = Pattern.compile(
            "public|publishable|^(vite|react_app)_.*key$|(anon|site|sort|partition|primary|cache|storage|idempotency)_?key|(page|next)_?token");
    /** Switches, small numbers, paths, and pointers to a value that is kept elsewhere. */
    private static final Pattern NO_VALUE = Pattern.compile(
            "(?i)true|false|null|none|\\d{1,4}|([$<{\\[(|>#%*!~/`]|\\.+/|\\w+://|encrypted:|enc\\[|arn:|projects/).*");

    private static final Pattern PLACEHOLDER = Pattern.compile(
            "(?i)example|sample|placeholder|change[_-]?me|replace|your|dummy|xxxx|\\.\\.\\.|\\*\\*\\*|abcdef|12345678");
    /** Not Google's API keys, which every Firebase web app publishes. */
    private static final Pattern ONE_WORD = Pattern.compile("(?!AIza)[\\w+/=-]{20,}");

    private SecretPatterns() {}

    /** Keys and tokens in full, as their issuers spell them, which count even in code and documents. */
    static Optional<String> unmistakable(String text) {
        int hash = 0;
        for (int end = 0; end < text.length(); end++) {
            hash = roll(hash, text.charAt(end));
            if (!MAY_START[hash]) {
                continue;
            }
            for (Shape shape : ISSUED) {
                if (shape.isAt(text, end - 2, secret -> isFilledIn(secret) && variety(secret) >= 9)) {
                    return Optional.of(shape.what());
                }
            }
            if (REMOTE_URL.isAt(text, end - 2, SecretPatterns::looksRandom)) {
                return Optional.of(PASSWORD_URL);
            }
        }
        return Optional.empty();
    }

    /** The low five bits of each of the last three characters. */
    private static int roll(int hash, int character) {
        return ((hash << 5) | (character & 31)) & (MAY_START.length - 1);
    }

    /** Translations and schemas say "password" too, so only a value that looks generated counts. */
    static Optional<String> inData(String text) {
        return named(ANY_KEY, text, SecretPatterns::isFilledIn)
                .or(() -> assigned(text, value -> ONE_WORD.matcher(value).matches() && looksRandom(value)));
    }

    static Optional<String> inVariables(String text) {
        return named(ANY_KEY, text, SecretPatterns::isFilledIn)
                .or(() -> assigned(text, value -> !NO_VALUE.matcher(value).matches() && isFilledIn(value)))
                .or(() -> named(ANY_URL, withoutComments(text), SecretPatterns::isFilledIn));
    }

    private static Optional<String> named(Shape shape, String text, Predicate<String> isReal) {
        for (int at = text.indexOf(shape.start()); at >= 0; at = text.indexOf(shape.start(), at + 1)) {
            if (shape.isAt(text, at, isReal)) {
                return Optional.of(shape.what());
            }
        }
        return Optional.empty();
    }

    private static Optional<String> assigned(String text, Predicate<String> isReal) {
        return ASSIGNMENT
                .matcher(withoutComments(text))
                .results()
                .filter(match -> isReal.test(match.group(2)) && hasSecretName(match))
                .findFirst()
                .map(match -> "a secret in " + match.group(1));
    }

    private static boolean hasSecretName(MatchResult assignment) {
        String name = assignment.group(1).toLowerCase(Locale.ROOT).replace('-', '_');
        return SECRET_NAME.matcher(name).find() && !PUBLIC_NAME.matcher(name).find();
    }

    private static String withoutComments(String text) {
        return COMMENT.matcher(text.substring(0, Math.min(text.length(), LONGEST_SETTINGS)))
                .replaceAll("");
    }

    private static boolean isFilledIn(String value) {
        return !PLACEHOLDER.matcher(value).find();
    }

    private static boolean looksRandom(String value) {
        return value.chars().anyMatch(Character::isDigit)
                && value.chars().anyMatch(Character::isLetter)
                && variety(value) >= 8
                && !value.toLowerCase(Locale.ROOT).contains("pass")
                && isFilledIn(value);
    }

    private static long variety(String value) {
        return value.chars().distinct().count();
    }
}
