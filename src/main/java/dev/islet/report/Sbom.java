package dev.islet.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.Json;
import dev.islet.isolate.ArtifactInventory;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** An artifact's bill of materials as CycloneDX 1.6. One job always gives the same bytes. */
public final class Sbom {
    public static final String MEDIA_TYPE = "application/vnd.cyclonedx+json";

    private Sbom() {}

    public static ObjectNode of(ArtifactInventory inventory, BuildRecord build) {
        ResolvedGraph graph = new ResolvedGraph(inventory.contents());
        String source = build.sourceAt(build.commit());
        Function<Component, String> urlOf = component ->
                PackageUrls.of(component, source, inventory.contents().workspaceRoot());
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
        metadata.set(
                "component", describe(target, urlOf.apply(target), "application", Map.of("sha256", build.sha256())));
        ArrayNode components = bom.putArray("components");
        ArrayNode dependencies = bom.putArray("dependencies");
        for (Component component : graph.components()) {
            String url = urlOf.apply(component);
            if (!component.equals(target)) {
                components.add(describe(component, url, "library", graph.hashesOf(component))
                        .put("scope", scope(graph.scopeOf(component))));
            }
            List<String> needs =
                    graph.dependenciesOf(component).stream().map(urlOf).toList();
            dependencies.addObject().put("ref", url).set("dependsOn", Json.array(needs));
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
            for (String added : image.systemPackages()) {
                String[] release = URLDecoder.decode(added.replaceAll("^.*/|\\?.*", ""), UTF_8)
                        .split("@", 2);
                components
                        .addObject()
                        .put("type", "library")
                        .put("bom-ref", added)
                        .put("name", release[0])
                        .put("version", release[1])
                        .put("purl", added);
            }
        }
        return bom;
    }

    private static ObjectNode describe(Component component, String url, String type, Map<String, String> hashes) {
        String name = component.name();
        int scopeEnd = name.startsWith("@") ? name.indexOf('/') : -1;
        ObjectNode json = Json.object()
                .put("type", type)
                .put("bom-ref", url)
                .put("group", scopeEnd < 0 ? null : name.substring(0, scopeEnd))
                .put("name", name.substring(scopeEnd + 1))
                .put("version", component.version().isEmpty() ? null : component.version())
                .put("purl", url)
                .removeNulls();
        hashes.forEach((algorithm, digest) -> json.withArrayProperty("hashes")
                .addObject()
                .put("alg", algorithm.replace("sha", "SHA-"))
                .put("content", digest));
        return json;
    }

    private static String scope(DependencyScope scope) {
        return switch (scope) {
            case PROD -> "required";
            case OPTIONAL -> "optional";
            case DEV -> "excluded";
        };
    }
}
