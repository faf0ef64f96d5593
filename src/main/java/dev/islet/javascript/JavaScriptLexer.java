package dev.islet.javascript;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Cuts JavaScript or TypeScript into tokens, without comments. A string or regular expression ends at its line's end at
 * the latest, so that JSX text misleads it for one line only.
 */
final class JavaScriptLexer {
    private static final Set<String> BEFORE_A_VALUE =
            Set.of("return", "typeof", "case", "in", "of", "void", "throw", "else", "yield", "await");

    enum Kind {
        NAME,
        STRING,
        /** The end of an outermost template with substitutions. Its text is all of that template. */
        TEMPLATE,
        /** An operator, a bracket, a number, a regular expression or a piece of a template. */
        OTHER,
        END
    }

    /** @param start the offset of its text, which for a string is what stands between the quotes */
    record Token(Kind kind, String text, int start) {
        boolean is(String word) {
            return !isLiteral() && text.equals(word);
        }

        boolean isLiteral() {
            return kind == Kind.STRING || kind == Kind.TEMPLATE;
        }
    }

    private final String source;
    private final Consumer<String> comments;

    /** For each open brace, whether a template goes on after it. */
    private final Deque<Boolean> braces = new ArrayDeque<>();

    private Token last = new Token(Kind.OTHER, ";", 0);
    private int openTemplates;
    private int templateStart;
    private int at;

    JavaScriptLexer(String source, Consumer<String> comments) {
        this.comments = comments;
        this.source = source;
        this.at = source.startsWith("#!") ? endOf("\n", 0) : 0;
    }

    Token next() {
        last = read();
        return last;
    }

    private Token read() {
        skipSpaceAndComments();
        if (at >= source.length()) {
            return new Token(Kind.END, "", at);
        }
        int start = at;
        char first = source.charAt(at++);
        if (Character.isJavaIdentifierPart(first)) {
            while (at < source.length() && Character.isJavaIdentifierPart(source.charAt(at))) {
                at++;
            }
            return new Token(Kind.NAME, source.substring(start, at), start);
        }
        if (first == '"' || first == '\'') {
            return new Token(Kind.STRING, source.substring(start + 1, skipQuoted(first)), start + 1);
        }
        if (first == '`' || (first == '}' && Boolean.TRUE.equals(braces.poll()))) {
            return template(start);
        }
        if (first == '/' && startsValue()) {
            skipQuoted('/');
            return new Token(Kind.OTHER, "`", start);
        }
        if (first == '{') {
            braces.push(false);
        }
        if (source.startsWith("=>", start) || source.startsWith("&&", start) || source.startsWith("||", start)) {
            at++;
        }
        return new Token(Kind.OTHER, source.substring(start, at), start);
    }

    private void skipSpaceAndComments() {
        while (at < source.length()) {
            if (source.charAt(at) <= ' ' || source.charAt(at) == '\uFEFF') {
                at++;
            } else if (source.startsWith("//", at) || source.startsWith("/*", at)) {
                int start = at;
                at = endOf(source.charAt(at + 1) == '/' ? "\n" : "*/", at + 2);
                comments.accept(source.substring(start, at));
            } else {
                return;
            }
        }
    }

    private int endOf(String closing, int from) {
        int found = source.indexOf(closing, from);
        return found < 0 ? source.length() : found + closing.length();
    }

    private boolean startsValue() {
        return last.kind() == Kind.NAME
                ? BEFORE_A_VALUE.contains(last.text())
                : last.kind() == Kind.OTHER && !")]}<`".contains(last.text());
    }

    /** Returns where the content ends. */
    private int skipQuoted(char quote) {
        boolean inClass = false;
        for (; at < source.length(); at++) {
            char next = source.charAt(at);
            if (next == '\n' || (next == quote && !inClass)) {
                return at++;
            }
            inClass = quote == '/' && (next == '[' || (inClass && next != ']'));
            at += next == '\\' ? 1 : 0;
        }
        return source.length();
    }

    private Token template(int start) {
        boolean opens = source.charAt(start) == '`';
        if (opens && openTemplates++ == 0) {
            templateStart = start + 1;
        }
        for (; at < source.length(); at++) {
            if (source.startsWith("${", at)) {
                at += 2;
                braces.push(true);
                return new Token(Kind.OTHER, "${", start);
            }
            if (source.charAt(at) == '`') {
                at++;
                openTemplates--;
                if (opens) {
                    return new Token(Kind.STRING, source.substring(start + 1, at - 1), start + 1);
                }
                return openTemplates == 0
                        ? new Token(Kind.TEMPLATE, source.substring(templateStart, at - 1), templateStart)
                        : new Token(Kind.OTHER, "`", start);
            }
            at += source.charAt(at) == '\\' ? 1 : 0;
        }
        return new Token(Kind.END, "", start);
    }
}
