package dev.islet.registry.image;

import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The options {@code pushTo} and {@code tags}, whose placeholders let one hook serve several targets and branches. */
public record PushTemplate(String text, List<String> tags) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(package|ref|commit)}");
    private static final int HASH_LENGTH = 8;

    /** @param namesCommit whether it does, so that pushing it can undo nothing */
    public record Tag(ImageReference image, boolean namesCommit) {}

    public static Optional<PushTemplate> of(Options options) {
        return options.text(Option.PUSH_TO)
                .map(text -> new PushTemplate(text, options.list(Option.TAGS).orElse(List.of())));
    }

    public boolean uses(String placeholder) {
        return Stream.concat(Stream.of(text), tags.stream())
                .anyMatch(written -> written.contains("{" + placeholder + "}"));
    }

    boolean isFixed() {
        return !uses("package") && !uses("ref") && !uses("commit");
    }

    List<Tag> sample() {
        return fill(Map.of("package", "x", "ref", "x", "commit", "x"));
    }

    /**
     * The tag of {@code pushTo} comes first.
     *
     * @param values by placeholder, each fit for a name or a tag
     */
    public List<Tag> fill(Map<String, String> values) {
        ImageReference first = parse(filled(text, Option.PUSH_TO, values), Option.PUSH_TO, text);
        List<Tag> all = new ArrayList<>(List.of(new Tag(first, text.contains("{commit}"))));
        for (String tag : tags) {
            String name = filled(tag, Option.TAGS, values);
            if (!name.matches(ImageReference.TAG)) {
                throw ImageReference.invalid(
                        Option.TAGS,
                        tag,
                        "Give the tag alone, such as latest or {commit}: the rest comes from pushTo.");
            }
            if (all.stream().noneMatch(known -> known.image().tag().equals(name))) {
                all.add(new Tag(first.withTag(name), tag.contains("{commit}")));
            }
        }
        return all;
    }

    private static String filled(String written, Option option, Map<String, String> values) {
        return PLACEHOLDER
                .matcher(written)
                .replaceAll(
                        found -> Optional.ofNullable(values.get(found.group(1)))
                                .orElseThrow(
                                        () -> ImageReference.invalid(
                                                option,
                                                written,
                                                "A working tree has no {ref}, and a {commit} only while git reports no change. Commit, or write the value itself.")));
    }

    private static ImageReference parse(String filled, Option option, String written) {
        ImageReference image;
        try {
            image = ImageReference.parse(filled, option, "");
        } catch (IsletException e) {
            throw ImageReference.invalid(
                    option, written, e.problem().hint() + " It may hold {package}, {ref} and {commit}.");
        }
        if (!image.digest().isEmpty()) {
            throw ImageReference.invalid(option, written, "Give a tag, not a digest: the digest comes from the image.");
        }
        return image;
    }

    /**
     * What stands for {@code {ref}}: a plain name as it is, and any other with a hash, so that no two refs share a tag. Where a branch
     * and a tag have one name, a name with a digit is the tag's, and any other the branch's.
     *
     * @param exists whether the repository has a ref
     */
    public static String nameOfRef(String fullRef, Predicate<String> exists) {
        String name = fullRef.replaceFirst("^refs/(heads|tags)/", "");
        String owner = (name.matches(".*\\d.*") ? "refs/tags/" : "refs/heads/") + name;
        boolean isPlain =
                safeName(name).equals(name) && (name.equals(fullRef) || owner.equals(fullRef) || !exists.test(owner));
        // No plain name has two hyphens in a row.
        return isPlain ? name : safeName(name) + "--" + Sha256.of(fullRef).substring(0, HASH_LENGTH);
    }

    /** A package's name without its scope, as part of an image's name. */
    public static String safeName(String text) {
        String safe =
                text.toLowerCase(Locale.ROOT).replaceFirst("^@[^/]+/", "").replaceAll("[^a-z0-9]{2,}|[^a-z0-9._]", "-");
        String cut = safe.substring(0, Math.min(safe.length(), 100)).replaceAll("^[-._]|[-._]$", "");
        return cut.isEmpty() ? "app" : cut;
    }
}
