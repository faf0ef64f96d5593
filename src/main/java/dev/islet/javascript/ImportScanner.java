package dev.islet.javascript;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.javascript.JavaScriptLexer.Kind;
import dev.islet.javascript.JavaScriptLexer.Token;
import dev.islet.javascript.ModuleReference.Certainty;
import dev.islet.javascript.ModuleReference.Form;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds a file's imports, and how sure each is to be loaded. Type-only ones are among the specifiers alone. */
final class ImportScanner {
    private static final Set<String> CONDITIONS =
            Set.of("if", "else", "try", "catch", "switch", "case", "?", "&&", "||");
    private static final Set<String> NEW_STATEMENT = Set.of(";", "const", "let", "var", "export");
    private static final Set<String> OPENS_SERVER = Set.of("listen", "serve", "createServer");

    private static final List<String> HOOKS_RESOLUTION = List.of(
            "_resolveFilename", "registerHooks(", "_initPaths(", "require.extensions", "/register'", "/register\"");

    /** A triple-slash directive, or JSDoc's import of a type. */
    private static final Pattern IN_COMMENT = Pattern.compile(
            "(?:<reference path=|\\bimport\\(|@import [^'\"\\n]{0,200} from )['\"]([^'\"\\s]{1,300})['\"]");

    private static final int LONGEST_SPECIFIER = 300;

    /** What stands between a pair of brackets. */
    private static final class Scope {
        final Certainty base;
        Certainty statement;

        Scope(Certainty base) {
            this.base = base;
            this.statement = base;
        }
    }

    private final JavaScriptLexer lexer;
    private final boolean typescript;
    private final Deque<Scope> scopes = new ArrayDeque<>(List.of(new Scope(Certainty.ALWAYS)));
    private final List<ModuleReference> references = new ArrayList<>();
    private final Set<String> specifiers = new HashSet<>();

    /** TypeScript drops an import whose names are used as types alone. These wait for a use as a value. */
    private final Map<String, Integer> maybeTypes = new HashMap<>();

    private Token token;
    private Token previous;
    private String chainStart = "";
    /** The name before the last opening bracket. */
    private String callee = "";

    private boolean listens;

    private ImportScanner(String source, boolean typescript) {
        this.lexer = new JavaScriptLexer(source, this::readComment);
        this.typescript = typescript;
        this.token = lexer.next();
        this.previous = new Token(Kind.OTHER, ";", 0);
    }

    static ScannedModule scan(String source, boolean typescript) {
        ImportScanner scanner = new ImportScanner(source, typescript);
        while (scanner.token.kind() != Kind.END) {
            scanner.step();
        }
        return new ScannedModule(
                List.copyOf(scanner.references),
                Set.copyOf(scanner.specifiers),
                scanner.listens,
                HOOKS_RESOLUTION.stream().anyMatch(source::contains));
    }

    private void step() {
        boolean member = previous.is(".");
        boolean awaited = previous.is("await");
        Token word = advance();
        if (word.kind() != Kind.NAME || member) {
            listens |= word.kind() == Kind.NAME && OPENS_SERVER.contains(word.text()) && token.is("(");
        } else if (word.is("import")) {
            afterImport(awaited);
        } else if (word.is("export")) {
            afterExport();
        } else if (word.is("require") || word.is("__require")) {
            afterRequire();
        } else if (word.is("URL")) {
            argument().filter(path -> accept(",") && accept("import")).ifPresent(path -> {
                add(path, Form.URL, Certainty.GUARDED);
                addSpecifier(path.text().startsWith(".") ? path.text() : "./" + path.text());
            });
        } else {
            listens |= OPENS_SERVER.contains(word.text()) && token.is("(");
        }
    }

    /** Moves on by one token, and returns the one that it leaves. */
    private Token advance() {
        Token left = token;
        Scope scope = scopes.getFirst();
        if (left.kind() == Kind.NAME && !previous.is(".")) {
            chainStart = left.text();
        }
        if (left.is("(")) {
            callee = previous.text();
            if (previous.kind() == Kind.NAME) {
                usedAsValue(chainStart);
            }
        }
        if (left.kind() == Kind.STRING && isSpecifier(left.text())) {
            addSpecifier(left.text());
        }
        if (left.is("{")) {
            scopes.push(new Scope(scope.statement.and(Certainty.LIKELY)));
        } else if (left.is("(") || left.is("[")) {
            scopes.push(new Scope(scope.statement));
        } else if ((left.is("}") || left.is(")") || left.is("]")) && scopes.size() > 1) {
            scopes.pop();
        } else if (left.is("=>") || left.is("function")) {
            scope.statement = scope.statement.and(Certainty.LIKELY);
        } else if (!left.isLiteral() && CONDITIONS.contains(left.text())) {
            scope.statement = Certainty.GUARDED;
        } else if (!left.isLiteral() && NEW_STATEMENT.contains(left.text())) {
            scope.statement = scope.base;
        }
        previous = left;
        token = lexer.next();
        return left;
    }

    /** Whether a string that follows the previous token may name a module or a file. */
    private boolean isSpecifier(String text) {
        if (!previous.is("(")) {
            return previous.is("from") || previous.is("import");
        }
        return callee.equals("import")
                || callee.endsWith("require")
                || (callee.equals("resolve") && (chainStart.endsWith("require") || chainStart.equals("import")))
                || ((callee.equals("resolve") || callee.equals("URL")) && text.startsWith("."));
    }

    private void readComment(String comment) {
        if (comment.startsWith("///") || (comment.startsWith("/**") && comment.contains("import"))) {
            IN_COMMENT.matcher(comment).results().forEach(found -> addSpecifier(found.group(1)));
        }
    }

    private void addSpecifier(String bytes) {
        if (!bytes.isEmpty() && bytes.length() < LONGEST_SPECIFIER) {
            specifiers.add(decoded(bytes));
        }
    }

    private static String decoded(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    private boolean accept(String word) {
        boolean found = token.is(word);
        if (found) {
            advance();
        }
        return found;
    }

    private Optional<Token> argument() {
        return accept("(") && token.kind() == Kind.STRING ? Optional.of(advance()) : Optional.empty();
    }

    private void afterRequire() {
        boolean onlyResolves = accept(".");
        if (!onlyResolves || accept("resolve")) {
            Certainty here = scopes.getFirst().statement;
            argument()
                    .filter(name -> token.is(")"))
                    .ifPresent(name -> add(name, Form.REQUIRE, onlyResolves ? here.and(Certainty.LIKELY) : here));
        }
    }

    private void afterImport(boolean awaited) {
        Certainty here = scopes.getFirst().statement;
        if (token.kind() == Kind.STRING) {
            add(advance(), Form.IMPORT, scopes.getFirst().base);
        } else if (token.is("(")) {
            argument().filter(name -> token.is(",") || accept(")")).ifPresent(name -> {
                // In TypeScript, import("x").Name is a type.
                boolean handled = accept(".") && !token.is("then");
                add(name, Form.IMPORT, handled ? Certainty.GUARDED : awaited ? here : here.and(Certainty.LIKELY));
            });
        } else {
            clause(true);
        }
    }

    private void afterExport() {
        if (token.is("*") || token.is("{") || token.is("type")) {
            clause(false);
        }
    }

    /** Reads {@code a, { b as c } from "x"}, and stops at anything else. */
    private void clause(boolean binds) {
        List<String> names = new ArrayList<>();
        boolean onlyTypes = accept("type") && !token.is("from") && !token.is(",");
        boolean inBraces = false;
        while (inBraces
                ? token.kind() != Kind.END
                : token.kind() == Kind.NAME || token.is("*") || token.is(",") || token.is("{")) {
            Token part = advance();
            inBraces = part.is("{") || (inBraces && !part.is("}"));
            if (part.is("from") && !inBraces && token.kind() == Kind.STRING) {
                Token specifier = advance();
                if (!onlyTypes) {
                    boolean sure = !typescript && scopes.size() == 1;
                    if (typescript && binds) {
                        names.forEach(name -> maybeTypes.put(name, references.size()));
                    }
                    add(specifier, Form.IMPORT, sure ? Certainty.ALWAYS : Certainty.LIKELY);
                }
                return;
            }
            if (part.is("}") && !token.is("from")) {
                return;
            }
            if (part.kind() == Kind.NAME) {
                names.add(part.text());
            }
        }
    }

    private void usedAsValue(String name) {
        Integer index = maybeTypes.remove(name);
        if (index != null) {
            ModuleReference known = references.get(index);
            references.set(
                    index, new ModuleReference(known.specifier(), known.form(), Certainty.ALWAYS, known.offset()));
        }
    }

    private void add(Token specifier, Form form, Certainty certainty) {
        references.add(new ModuleReference(decoded(specifier.text()), form, certainty, specifier.start()));
    }
}
