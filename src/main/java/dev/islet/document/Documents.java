package dev.islet.document;

import dev.islet.problem.Code;
import dev.islet.problem.CoreCode;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.SourceTree;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Reads a tree's manifests, settings and lockfiles within the limits. The trees it returns are shared: copy before changing. */
public record Documents(SourceTree tree, Limits limits, ContentCache cache) {
    private static final String MEND_CONFLICT = "Resolve the conflict and commit the file.";

    /** A parsed tree takes about this many bytes for each byte of its text. */
    private static final int PARSED_WEIGHT = 6;

    private record Key(String kind, String id) {}

    public Documents(SourceTree tree, Limits limits) {
        this(tree, limits, ContentCache.NONE);
    }

    /** A small text file, decoded; empty if there is none. */
    public Optional<String> text(String path) {
        return file(path).map(this::smallText);
    }

    /** A line-based settings file, whose comments may be in any encoding. */
    public Optional<String> looseText(String path) {
        return file(path).map(this::looseText);
    }

    public String looseText(Entry file) {
        return Text.decodeLoosely(read(file, limits.manifestSize(), "manifest-size"));
    }

    /** Read as its ending says. */
    public Optional<ObjectNode> manifest(String path) {
        if (path.endsWith(".yaml")) {
            return object("yaml", path, CoreCode.INVALID_MANIFEST, Yaml::parse);
        }
        return path.endsWith(".json5")
                ? object("json5", path, CoreCode.INVALID_MANIFEST, Json::parseJson5)
                : object("json", path, CoreCode.INVALID_MANIFEST, Json::parse);
    }

    /** A JSON settings file, which may have comments and trailing commas. */
    public Optional<ObjectNode> config(String path) {
        return object("jsonc", path, CoreCode.INVALID_CONFIG, Json::parseWithComments);
    }

    public Optional<ObjectNode> yaml(String path) {
        return object("yaml", path, CoreCode.INVALID_CONFIG, Yaml::parse);
    }

    /** @param remedy the command that writes the lockfile anew, as a sentence */
    public <T> Optional<T> lockfile(String path, String remedy, BiFunction<String, Syntax, T> parser) {
        Syntax syntax = new Syntax(path, CoreCode.LOCKFILE_INVALID, remedy, limits.nesting());
        return file(path)
                .map(entry -> cached(path, entry, () -> {
                    String text = decode(entry, limits.lockfileSize(), "lockfile-size");
                    return parser.apply(Text.requireNoConflict(text, path, remedy), syntax);
                }));
    }

    private Optional<ObjectNode> object(
            String kind, String path, Code code, BiFunction<String, Syntax, JsonNode> parser) {
        return file(path)
                .map(entry -> cached(kind, entry, () -> {
                    Syntax syntax = new Syntax(path, code, "Mend the file and commit it.", limits.nesting());
                    String text =
                            Text.requireNoConflict(Text.requireNoNul(looseText(entry), path), path, MEND_CONFLICT);
                    ObjectNode object = syntax.requireObject(parser.apply(text, syntax));
                    // A comment may be in any code page. A value may not, and strict decoding says where.
                    if (text.indexOf(Text.UNDECODED) >= 0
                            && JsonWriter.compact(object).indexOf(Text.UNDECODED) >= 0) {
                        smallText(entry);
                    }
                    return object;
                }));
    }

    private <T> T cached(String kind, Entry entry, Supplier<T> parse) {
        Key key = entry.id() == null ? null : new Key(kind, entry.id());
        return cache.get(key, parse, value -> (int) Math.min(Integer.MAX_VALUE, tree.size(entry) * PARSED_WEIGHT));
    }

    private Optional<Entry> file(String path) {
        return tree.resolve(path).filter(Entry::isFile);
    }

    private String smallText(Entry entry) {
        return decode(entry, limits.manifestSize(), "manifest-size");
    }

    private String decode(Entry entry, long limit, String setting) {
        return Text.decode(read(entry, limit, setting), entry.path());
    }

    private byte[] read(Entry entry, long limit, String setting) {
        if (tree.size(entry) > limit) {
            throw Limits.exceeded(entry.path(), Limits.bytes(limit), setting).inFile(entry.path());
        }
        return tree.read(entry);
    }
}
