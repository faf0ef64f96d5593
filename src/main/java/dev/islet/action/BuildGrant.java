package dev.islet.action;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.ArtifactFile;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.net.SecretMask;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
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
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a repository's build scripts may have beyond the usual.
 *
 * @param mayShip the names of the secrets that are meant to be in the artifact
 */
public record BuildGrant(Map<String, String> secrets, Set<String> mayShip, boolean network) {
    public static final BuildGrant NONE = new BuildGrant(Map.of(), Set.of(), false);

    /** A shorter value would turn up in any artifact by chance. */
    private static final int SHORTEST = 8;

    private static final int WINDOW = 1 << 16;

    /** @throws IllegalArgumentException if a name or value can't be used */
    public BuildGrant {
        secrets.forEach((name, value) -> {
            if (!name.matches("(?!(PATH|HOME)$)[A-Za-z_]\\w*")
                    || value.strip().length() < SHORTEST
                    || value.indexOf('\0') >= 0) {
                throw new IllegalArgumentException("The secret " + name
                        + " needs a variable's name, and a value of at least " + SHORTEST + " characters.");
            }
        });
    }

    /** What two grants give together. This one's value wins. */
    public BuildGrant and(BuildGrant other) {
        Map<String, String> all = new HashMap<>(other.secrets);
        all.putAll(secrets);
        Stream<String> others = other.mayShip.stream().filter(name -> !secrets.containsKey(name));
        return new BuildGrant(
                all, Stream.concat(mayShip.stream(), others).collect(Collectors.toSet()), network || other.network);
    }

    /** With the secrets that a job asks for, and no other. Throws if one isn't granted. */
    public BuildGrant only(List<String> names) {
        Map<String, String> asked = new HashMap<>();
        for (String name : names) {
            asked.put(
                    name,
                    Optional.ofNullable(secrets.get(name))
                            .orElseThrow(() -> new IsletException(
                                            BuildCode.SECRET_NOT_GRANTED,
                                            "This repository's builds have no secret " + name + ".")
                                    .withHint(
                                            "Ask the operator to add it to islet.build.grants. On the command line, set the variable and pass --secrets "
                                                    + name + ".")));
        }
        return new BuildGrant(asked, mayShip, network);
    }

    /** Output is logged line by line, so each line of a value is masked too. */
    public SecretMask mask() {
        return new SecretMask(secrets.values().stream()
                .flatMap(value -> Stream.concat(
                        formsOf(value), value.lines().map(String::strip).filter(line -> line.length() >= SHORTEST)))
                .toList());
    }

    private static Stream<String> formsOf(String value) {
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
    public Optional<IsletException> leakIn(List<ArtifactFile> files) {
        Map<String, String> names = new HashMap<>();
        secrets.forEach((name, value) -> formsOf(value)
                .filter(any -> !mayShip.contains(name))
                .forEach(form -> names.put(new String(form.getBytes(UTF_8), ISO_8859_1), name)));
        return files.stream()
                .filter(any -> !names.isEmpty())
                .flatMap(file -> firstIn(file, names.keySet()).stream()
                        .map(form -> new IsletException(
                                        BuildCode.SECRET_IN_ARTIFACT,
                                        "The value of the secret " + names.get(form) + " is in "
                                                + mask().apply(file.path()) + ".")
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

    /** Differs with each value, and shows none. */
    public static String hashOf(Map<String, String> secrets) {
        return Sha256.of(JsonWriter.compact(Json.object(new TreeMap<>(secrets))));
    }

    @Override
    public String toString() {
        return hashOf(secrets) + new TreeSet<>(mayShip) + network;
    }
}
