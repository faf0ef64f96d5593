package dev.islet.action;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Looks for a grant's secrets in files. */
public final class SecretSearch {
    private static final int WINDOW = 1 << 16;

    private SecretSearch() {}

    /** A value as scripts commonly write it: plain, in JSON, in a URL and in Base64. */
    static Stream<String> formsOf(String value) {
        String bare = value.strip();
        String quoted = JsonWriter.compact(Json.array(List.of(bare)));
        return Stream.of(
                        bare,
                        quoted.substring(2, quoted.length() - 2),
                        URLEncoder.encode(bare, UTF_8),
                        Base64.getEncoder().withoutPadding().encodeToString(bare.getBytes(UTF_8)))
                .distinct();
    }

    /** The error for the first of these files that holds a secret which may not ship. */
    public static Optional<IsletException> leakIn(List<ArtifactFile> files, BuildGrant grant) {
        Map<String, String> names = new HashMap<>();
        grant.secrets()
                .forEach((name, value) -> formsOf(value)
                        .filter(any -> !grant.mayShip().contains(name))
                        .forEach(form -> names.put(new String(form.getBytes(UTF_8), ISO_8859_1), name)));
        return files.stream()
                .filter(any -> !names.isEmpty())
                .flatMap(file -> firstIn(file, names.keySet()).stream()
                        .map(form -> new IsletException(
                                        BuildCode.SECRET_IN_ARTIFACT,
                                        "The value of the secret " + names.get(form) + " is in "
                                                + grant.mask().apply(file.path()) + ".")
                                .withHint(
                                        "Let the program read it when it runs. If it is meant to be there, the operator can name it in the grant's allow-in-artifact;"
                                                + " on the command line, pass it with --build-env.")))
                .findFirst();
    }

    private static Optional<String> firstIn(ArtifactFile file, Set<String> forms) {
        int overlap = forms.stream().mapToInt(String::length).max().orElse(0);
        try (InputStream in = file.content().open()) {
            for (String text = file.path(); ; ) {
                byte[] more = in.readNBytes(WINDOW);
                text = text + new String(more, ISO_8859_1);
                Optional<String> found = forms.stream().filter(text::contains).findFirst();
                if (found.isPresent() || more.length < WINDOW) {
                    return found;
                }
                text = text.substring(Math.max(0, text.length() - overlap));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
