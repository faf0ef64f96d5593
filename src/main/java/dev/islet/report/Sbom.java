package dev.islet.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactInventory;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** An artifact's bill of materials as CycloneDX 1.6. One job always gives the same bytes. */
public final class Sbom {
    public static final String MEDIA_TYPE = "application/vnd.cyclonedx+json";

    private final ArtifactInventory inventory;
    private final BuildRecord build;
    private final ResolvedGraph graph;
    private final Map<Component, String> packageUrls = new HashMap<>();

    private Sbom(ArtifactInventory inventory, BuildRecord build) {
        this.inventory = inventory;
        this.build = build;
        this.graph = new ResolvedGraph(inventory.contents());
    }

    public static ObjectNode of(ArtifactInventory inventory, BuildRecord build) {
        return new Sbom(inventory, build).document();
    }

    private ObjectNode document() {
        Component target = Component.of(graph.target());
        ObjectNode bom = Json.object()
                .put("bomFormat", "CycloneDX")
                .put("specVersion", "1.6")
                .put(
                        "serialNumber",
                        "urn:uuid:" + UUID.nameUUIDFromBytes((build.jobId() + build.sha256()).getBytes(UTF_8)))
                .put("version", 1);
        ObjectNode metadata =
                bom.putObject("metadata").put("timestamp", build.finishedAt().toString());
        metadata.putObject("tools")
                .putArray("components")
                .addObject()
                .put("type", "application")
                .put("name", "Islet")
                .put("version", inventory.release());
        metadata.set("component", describe(target, "application", Map.of("sha256", build.sha256())));
        ArrayNode components = bom.putArray("components");
        ArrayNode dependencies = bom.putArray("dependencies");
        for (Component component : graph.components()) {
            if (!component.equals(target)) {
                components.add(describe(component, "library", graph.hashesOf(component))
                        .put("scope", scope(component)));
            }
            dependencies
                    .addObject()
                    .put("ref", packageUrl(component))
                    .set(
                            "dependsOn",
                            Json.array(graph.dependenciesOf(component).stream()
                                    .map(this::packageUrl)
                                    .toList()));
        }
        ImageFacts image = build.image();
        if (image != null) {
            String url = PackageUrls.ofImage(image.base(), image.baseDigest());
            components
                    .addObject()
                    .put("type", "container")
                    .put("bom-ref", url)
                    .put("name", image.base())
                    .put("version", image.baseDigest())
                    .put("purl", url);
        }
        return bom;
    }

    private ObjectNode describe(Component component, String type, Map<String, String> hashes) {
        String name = component.name();
        int scopeEnd = name.startsWith("@") ? name.indexOf('/') : -1;
        ObjectNode json = Json.object()
                .put("type", type)
                .put("bom-ref", packageUrl(component))
                .put("group", scopeEnd < 0 ? null : name.substring(0, scopeEnd))
                .put("name", name.substring(scopeEnd + 1))
                .put("version", component.version().isEmpty() ? null : component.version())
                .put("purl", packageUrl(component))
                .removeNulls();
        hashes.forEach((algorithm, digest) -> json.withArrayProperty("hashes")
                .addObject()
                .put("alg", algorithm.replace("sha", "SHA-"))
                .put("content", digest));
        return json;
    }

    private String scope(Component component) {
        return switch (graph.scopeOf(component)) {
            case PROD -> "required";
            case OPTIONAL -> "optional";
            case DEV -> "excluded";
        };
    }

    private String packageUrl(Component component) {
        return packageUrls.computeIfAbsent(
                component,
                key -> PackageUrls.of(
                        key,
                        build.sourceAt(build.commit()),
                        inventory.contents().workspaceRoot()));
    }
}
