package dev.islet.registry.image;

import dev.islet.isolate.Option;
import dev.islet.problem.IsletException;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The option {@code pushTo}, whose placeholders let one hook serve several targets and branches. */
public record PushTemplate(String text) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(package|ref|commit)}");

    boolean isFixed() {
        return !PLACEHOLDER.matcher(text).find();
    }

    ImageReference sample() {
        return fill(Map.of("package", "x", "ref", "x", "commit", "x"));
    }

    /** @param values by placeholder; each is made fit for a name or a tag */
    public ImageReference fill(Map<String, String> values) {
        String filled = PLACEHOLDER.matcher(text).replaceAll(found -> {
            String value = values.get(found.group(1));
            if (value == null) {
                throw ImageReference.invalid(
                        Option.PUSH_TO, text, "A working tree has no " + found.group() + ". Write the value itself.");
            }
            return safeName(value);
        });
        ImageReference image;
        try {
            image = ImageReference.parse(filled, Option.PUSH_TO, "");
        } catch (IsletException e) {
            throw ImageReference.invalid(
                    Option.PUSH_TO, text, e.problem().hint() + " It may hold {package}, {ref} and {commit}.");
        }
        if (!image.digest().isEmpty()) {
            throw ImageReference.invalid(
                    Option.PUSH_TO, text, "Give a tag, not a digest: the digest comes from the image.");
        }
        return image;
    }

    /** A package's name without its scope, or a branch's, as part of an image's name. */
    public static String safeName(String text) {
        String safe =
                text.toLowerCase(Locale.ROOT).replaceFirst("^@[^/]+/", "").replaceAll("[^a-z0-9]{2,}|[^a-z0-9._]", "-");
        String cut = safe.substring(0, Math.min(safe.length(), 100)).replaceAll("^[-._]|[-._]$", "");
        return cut.isEmpty() ? "app" : cut;
    }
}
