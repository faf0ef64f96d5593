package dev.islet.action;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.net.SecretMask;
import dev.islet.problem.IsletException;
import dev.islet.source.Sha256;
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
                        SecretSearch.formsOf(value),
                        value.lines().map(String::strip).filter(line -> line.length() >= SHORTEST)))
                .toList());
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
