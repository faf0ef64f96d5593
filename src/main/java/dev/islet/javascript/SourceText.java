package dev.islet.javascript;

import dev.islet.document.Text;
import dev.islet.javascript.JavaScriptLexer.Token;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A file's text, for finding what it may name. */
public record SourceText(String text) {
    private static final int LARGEST = 1 << 20;
    private static final Pattern BEFORE_A_SCRIPT = Pattern.compile("(?=<script\\b)");

    /**
     * A string or template as it is written, without its quotes.
     *
     * @param start the offset of its opening quote
     */
    public record Literal(String text, int start) {
        public int end() {
            return start + text.length() + 2;
        }
    }

    /** Empty for a file so large that it must be generated. A stray byte is no fault: Node and compilers pass over it. */
    public static SourceText of(SourceTree tree, Entry file) {
        return new SourceText(tree.size(file) > LARGEST ? "" : Text.decodeLoosely(tree.read(file)));
    }

    /** A component cut before each of its scripts, so that the markup above can't mislead the lexer. */
    static List<String> sections(String component) {
        return List.of(BEFORE_A_SCRIPT.split(component));
    }

    /** Those outside comments, in the order in which they end. */
    public List<Literal> literals(String fileName) {
        List<Literal> literals = new ArrayList<>();
        int offset = 0;
        for (String section : FileKind.COMPONENT.matches(fileName) ? sections(text) : List.of(text)) {
            JavaScriptLexer lexer = new JavaScriptLexer(section, comment -> {});
            for (Token token = lexer.next(); token.kind() != JavaScriptLexer.Kind.END; token = lexer.next()) {
                if (token.isLiteral()) {
                    literals.add(new Literal(token.text(), offset + token.start() - 1));
                }
            }
            offset += section.length();
        }
        return literals;
    }
}
