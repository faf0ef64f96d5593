package dev.islet.inputs;

import dev.islet.javascript.FileKind;
import dev.islet.javascript.SourceText;
import dev.islet.script.ShellScript;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the paths in a file's text that are no imports: what a build may read. The parts of {@code join('..', 'other')} are
 * put together, and a part that is computed becomes {@code *}.
 */
final class WrittenPaths {
    private static final Pattern SHELL = Pattern.compile(".*\\.(sh|bash|mk|py)|[Mm]akefile|[a-z][\\w-]*");
    private static final Pattern DATA =
            Pattern.compile(".*\\.(jsonc?|json5|ya?ml|toml|html|mdx|prisma|graphql|gql|proto)|\\.[\\w-]+rc");
    private static final Pattern MANIFEST_OR_LOCKFILE = Pattern.compile("package\\.json|.*lock.*\\.(json|yaml)");
    private static final Pattern ONE_WORD = Pattern.compile("[^\\s'\"`]{1,300}");

    private static final List<String> FILE_ACCESS = List.of(
            "fs'",
            "fs\"",
            "fs/promises",
            "fs-extra",
            "path'",
            "path\"",
            "child_process",
            "execa",
            "glob'",
            "glob\"",
            "globby",
            ".glob",
            "__dirname",
            "import.meta.url",
            "import.meta.dir",
            "cwd(",
            "Bun.");
    private static final Pattern LISTING = Pattern.compile("readdir|opendir|\\bglob(by|Sync)?[(.]");
    private static final Pattern NEXT_PART = Pattern.compile("\\s*+[,+]\\s*+");
    private static final Pattern COMPUTED_PART =
            Pattern.compile("\\s*+[,+]\\s*+(\\.\\.\\.)?[A-Za-z_$][\\w$]*+(?!\\s*:)");
    private static final Pattern OWN_FOLDER =
            Pattern.compile("(dirname|meta\\.dir|meta\\.url\\)+)\\s*[,+]\\s*$|(URL|require|import|from)[\\s(]*$");
    private static final Pattern PARENT_FOLDER =
            Pattern.compile("((?:dirname\\((?:path\\.)?){1,9})(process\\.cwd\\(\\)|__dirname)");
    private static final Pattern COMPARED =
            Pattern.compile("([=!]==?|case|(includes|startsWith|endsWith|indexOf|replace|replaceAll|split)\\()\\s*$");
    private static final Pattern LEADING_VARIABLE =
            Pattern.compile("^(\\$\\{[^}]*}|\\$\\w+\\$?|\\{workspaceRoot})/|^\\{projectRoot}/");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{[^}]*}?|\\$\\w+");
    /** What starts with a wildcard is a pattern for the package's own files, or a regular expression. */
    private static final Pattern PATH = Pattern.compile("[\\p{L}\\p{N}_@.+-]+(/.*)?");

    private static final Pattern ONLY_DOTS = Pattern.compile("[./]+");
    private static final Pattern MAY_BE_A_NAME = Pattern.compile(
            "(?=.{2,80}$)([\\w@]*[-/.][\\w@./-]*|hbs|ejs|pug|handlebars|nunjucks|pg|mysql2|sqlite3|docs?)");
    private static final int LONGEST_RUN = 12;
    private static final int LOOK_BACK = 40;

    private final Entry file;
    private final String text;
    private final boolean usesFiles;
    private final boolean listsFolders;
    private final Set<Mention> found = new HashSet<>();

    private WrittenPaths(Entry file, String text, boolean usesFiles) {
        this.file = file;
        this.text = text;
        this.usesFiles = usesFiles;
        this.listsFolders = usesFiles && LISTING.matcher(text).find();
    }

    /** @param runByBuild whether a build is known to run the file, or to take its settings from it */
    static Set<Mention> in(SourceTree tree, Entry file, boolean runByBuild) {
        String name = file.name();
        boolean shell = SHELL.matcher(name).matches();
        boolean code = FileKind.SOURCE.matches(name) || FileKind.COMPONENT.matches(name);
        boolean data = DATA.matcher(name).matches() || FileKind.STYLE_SHEET.matches(name);
        boolean passedOver =
                !(shell || code || data) || FileKind.TEST.matches(name) || FileKind.isIgnoredByBuilds(name);
        if ((passedOver && !runByBuild) || MANIFEST_OR_LOCKFILE.matcher(name).matches()) {
            return Set.of();
        }
        SourceText source = SourceText.of(tree, file);
        String text = source.text();
        // Elsewhere, a string such as "/apps/" + id is a route.
        WrittenPaths paths = new WrittenPaths(
                file,
                text,
                runByBuild
                        || shell
                        || FileKind.CONFIG.matches(name)
                        || (code && FILE_ACCESS.stream().anyMatch(text::contains)));
        if (code || shell) {
            paths.addLiterals(source.literals(name));
        }
        if (code && paths.usesFiles) {
            paths.addParentFolders();
        }
        if (!code && (paths.usesFiles || text.contains("../"))) {
            paths.addWords(text);
        }
        return Set.copyOf(paths.found);
    }

    /** A script's word as a path from the working folder; empty if it can't be one. */
    static Optional<String> ofWord(String word) {
        String path = VARIABLE.matcher(LEADING_VARIABLE.matcher(word).replaceFirst(""))
                .replaceAll("*");
        return Optional.of(path)
                .filter(any -> !path.contains("://") && !path.contains("\\"))
                .map(RepoPaths::normalize)
                .filter(PATH.asMatchPredicate());
    }

    private void addLiterals(List<SourceText.Literal> literals) {
        Matcher between = NEXT_PART.matcher(text);
        List<String> run = new ArrayList<>();
        int start = 0;
        int gapStart = 0;
        for (SourceText.Literal literal : literals) {
            String string = literal.text();
            if (!ONE_WORD.matcher(string).matches() || literal.start() < gapStart || literal.end() > text.length()) {
                // A command, say.
                if (usesFiles) {
                    addWords(string);
                }
                continue;
            }
            if (!run.isEmpty()
                    && (run.size() == LONGEST_RUN
                            || !between.region(gapStart, literal.start()).matches())) {
                addRun(run, start, gapStart);
                run.clear();
            }
            start = run.isEmpty() ? literal.start() : start;
            gapStart = literal.end();

            boolean continues = !run.isEmpty() && between.group().contains("+");
            run.add(continues ? run.remove(run.size() - 1) + string : string);
            if (MAY_BE_A_NAME.matcher(string).matches() && !string.startsWith("./")) {
                found.add(Mention.ofName(Mention.Kind.QUOTED, string));
            }
        }
        if (!run.isEmpty()) {
            addRun(run, start, gapStart);
        }
    }

    /** Strings in a row are the parts of one path, or a list of several. */
    private void addRun(List<String> parts, int start, int end) {
        if (!usesFiles && parts.stream().noneMatch(part -> part.contains("../"))) {
            return;
        }
        String first = parts.get(0);
        // Code that guards against such paths reads none.
        if (ONLY_DOTS.matcher(first).matches() && follows(COMPARED, start)) {
            return;
        }
        boolean fromFile = first.startsWith("${__dirname}") || (first.contains(".") && follows(OWN_FOLDER, start));
        String rest = computedRest(parts.get(parts.size() - 1), end);
        for (int i = 0; i < parts.size(); i++) {
            String part = parts.get(i);
            boolean climbs = ONLY_DOTS.matcher(part).matches();
            if (i == 0 || !climbs || !ONLY_DOTS.matcher(parts.get(i - 1)).matches()) {
                add(String.join("/", parts.subList(i, parts.size())) + rest, fromFile);
            }
            if (!climbs && (listsFolders || part.contains("/"))) {
                add(part, fromFile);
            }
        }
    }

    /** An argument adds a name to the path, and {@code '../plugin-' + name} ends one. */
    private String computedRest(String last, int end) {
        Matcher computed = COMPUTED_PART.matcher(text).region(end, text.length());
        if (!computed.lookingAt()) {
            return "";
        }
        return computed.group().contains("+") && last.contains("/") && !last.endsWith("..") ? "*" : "/*";
    }

    private void addParentFolders() {
        PARENT_FOLDER.matcher(text).results().forEach(call -> {
            int levels =
                    (int) call.group(1).chars().filter(letter -> letter == '(').count();
            add("../".repeat(levels), call.group(2).equals("__dirname"));
        });
    }

    private boolean follows(Pattern lead, int at) {
        return lead.matcher(text).region(Math.max(0, at - LOOK_BACK), at).find();
    }

    private void addWords(String words) {
        for (String word : ShellScript.fragments(words)) {
            if (word.contains("/") || word.equals("..")) {
                add(word, false);
            }
        }
    }

    private void add(String written, boolean fromFile) {
        ofWord(written).ifPresent(path -> {
            String named = listsFolders && ONLY_DOTS.matcher(path).matches() ? path + "/*" : path;
            if (RepoPaths.leavesRoot(path)) {
                found.add(Mention.fromFile(Mention.Kind.PATH_FROM_FILE, file, named));
            }
            if (usesFiles && !fromFile) {
                found.add(new Mention(Mention.Kind.PATH_FROM_ANYWHERE, named, file.path(), false));
            }
        });
    }
}
