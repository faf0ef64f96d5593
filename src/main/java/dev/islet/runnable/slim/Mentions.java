package dev.islet.runnable.slim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.islet.archive.ArtifactFile;
import dev.islet.source.Entry;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The strings of a file that could name a package, a command or another file. Any string counts, not only an import: a driver, a
 * logger's transport or a worker is named in one place and loaded in another.
 */
final class Mentions {
    /** The start of a string, up to its end, its first space or its first placeholder. */
    private static final Pattern STRING =
            Pattern.compile("[\"'`](?:npx |bunx )?([\\w@./-]{1,300}+)(?=([\"'`][(:]?| |\\$\\{))");

    private static final Pattern SHELL_WORD = Pattern.compile("([\\w@./-]{1,300}+)()");

    private static final Pattern MARKDOWN_PATH =
            Pattern.compile("[\"'`](?!https?:)[^\\s\"'`]{0,200}\\.(md|markdown)[\"'`]");

    private Mentions() {}

    static boolean namesMarkdown(ArtifactFile file) {
        return FileKinds.isCode(file.path(), false)
                && MARKDOWN_PATH
                        .matcher(new String(file.content().bytes(), ISO_8859_1))
                        .find();
    }

    /** A path through node_modules is given from the package's or the command's name on. */
    static Set<String> in(ArtifactFile file) {
        Set<String> mentions = new HashSet<>();
        if (file.kind() == Entry.Kind.SYMLINK) {
            return mentions;
        }
        String text = new String(file.content().bytes(), ISO_8859_1);
        for (Matcher found = (file.path().endsWith(".sh") ? SHELL_WORD : STRING).matcher(text); found.find(); ) {
            String mention = found.group(1);
            if (!mention.contains("node_modules/")) {
                mentions.add(mention);
            } else if (!found.group(2).matches(".[(:]")) {
                // As a key, such a path is a bundler's label on the code that it has copied.
                mentions.add(mention.replaceFirst(".*node_modules/(\\.bin/)?", ""));
            }
        }
        return mentions;
    }
}
