package dev.islet.inputs;

import dev.islet.javascript.FileKind;
import dev.islet.javascript.SourceText;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what CSS, Sass, Less and Tailwind's directives name, in a style sheet or a component's styles. */
final class StyleSheetPaths {
    /** A comment is matched only to be passed over. */
    private static final Pattern REFERENCE = Pattern.compile(
            "(?s)/\\*.*?(?:\\*/|\\z)|(?<keyword>@(?:import|use|forward|reference|plugin|config|source)|\\b(?:url\\(|source\\(|from))"
                    + "\\s*+(?:\\([a-z, ]*+\\)\\s*+|url\\(\\s*+)?(?:\"(?<a>[^\"\\n]*+)\"|'(?<b>[^'\\n]*+)'|(?<c>(?:\\.|(?<=url\\())[^\\s\"');]*+))");

    private StyleSheetPaths() {}

    static Set<Mention> in(SourceTree tree, Entry file) {
        boolean component = FileKind.COMPONENT.matches(file.name());
        if (!component && !FileKind.STYLE_SHEET.matches(file.name())) {
            return Set.of();
        }
        String text = SourceText.of(tree, file).text();
        int start = component ? text.indexOf("<style") : 0;
        Set<Mention> found = new HashSet<>();
        Matcher reference = REFERENCE.matcher(start < 0 ? "" : text.substring(start));
        while (reference.find()) {
            Stream.of("a", "b", "c")
                    .flatMap(quoting -> Stream.ofNullable(reference.group(quoting)))
                    .filter(target -> !target.contains(":") && !target.startsWith("/"))
                    .forEach(target -> found.add(mentionOf(reference.group("keyword"), target, file)));
        }
        return found;
    }

    private static Mention mentionOf(String keyword, String target, Entry file) {
        if (keyword.contains("source")) {
            // Tailwind scans all that is there for class names.
            return Mention.fromFile(
                    Mention.Kind.PATH_FROM_FILE,
                    file,
                    target.endsWith("..") || target.endsWith("/") ? target + "/**" : target);
        }
        String path = target.replaceFirst("[?#].*", "");
        return path.startsWith(".") || (keyword.equals("url(") && !path.matches("[@~].*"))
                ? Mention.fromFile(Mention.Kind.STYLE_PATH, file, path)
                : Mention.ofName(Mention.Kind.STYLE_MODULE, path.replaceFirst("^~(?!/)", ""));
    }
}
