package dev.islet.lockfile;

import dev.islet.document.Json;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The shared ranges that {@code catalog:} specs stand for. {@code holder} has the {@code catalog} and {@code catalogs} fields. */
public record VersionCatalogs(JsonNode holder) {
    private static final String PROTOCOL = "catalog:";
    private static final String DEFAULT = "default";

    /** The catalog that a spec names, if it names one. */
    public static Optional<String> namedBy(String spec) {
        return spec.startsWith(PROTOCOL)
                ? Optional.of(spec.substring(PROTOCOL.length()).strip()).map(name -> name.isEmpty() ? DEFAULT : name)
                : Optional.empty();
    }

    /** The range behind a spec. Any other spec, and one that no catalog has, comes back unchanged. */
    public String resolve(String name, String spec) {
        return namedBy(spec)
                .map(catalog ->
                        catalog.equals(DEFAULT) && holder.path("catalog").has(name)
                                ? holder.path("catalog")
                                : holder.path("catalogs").path(catalog))
                .filter(catalog -> catalog.has(name))
                .map(catalog -> Json.text(catalog.path(name)))
                .orElse(spec);
    }

    /** Sets both fields of {@code out} to the entries that the cut's manifests still use. */
    public void writeUsed(PrunedWorkspace cut, ObjectNode out) {
        ObjectNode byName = Json.object().set(DEFAULT, holder.path("catalog"));
        Json.setOrRemove(out, "catalog", used(cut, byName).path(DEFAULT));
        Json.setOrRemove(out, "catalogs", used(cut, holder.path("catalogs")));
    }

    /** Of an object of catalogs by name, the entries that the cut's manifests still use. */
    public static ObjectNode used(PrunedWorkspace cut, JsonNode catalogs) {
        Set<NameAndSpec> used = new HashSet<>();
        for (ObjectNode manifest : cut.manifests().values()) {
            for (DependencyKind kind : DependencyKind.FIELDS) {
                manifest.path(kind.field())
                        .forEachEntry((name, spec) -> namedBy(Json.text(spec))
                                .ifPresent(catalog -> used.add(new NameAndSpec(name, catalog))));
            }
        }
        ObjectNode kept = Json.object();
        catalogs.forEachEntry((catalog, entries) -> Json.setOrRemove(
                kept, catalog, Json.filter(entries, name -> used.contains(new NameAndSpec(name, catalog)))));
        return kept;
    }
}
