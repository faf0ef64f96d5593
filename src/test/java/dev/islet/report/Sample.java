package dev.islet.report;

import dev.islet.isolate.ArtifactInventory;
import dev.islet.isolate.Contents;
import dev.islet.isolate.Layout;
import dev.islet.source.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An inventory written as edges. {@code app} is the target, and a name without a version is a workspace package. */
final class Sample {
    private final Map<String, Contents.Resolved> nodes = new LinkedHashMap<>();
    private final List<ArtifactInventory.File> files = new ArrayList<>();
    private Layout layout = Layout.ISOLATE;

    Sample() {
        node("app");
    }

    /** Each as {@code from > to} or {@code from kind> to}. A {@code #suffix} makes another instance of one version. */
    static Sample of(String... edges) {
        Sample sample = new Sample();
        for (String edge : edges) {
            String[] words = edge.split(" ");
            String kind = words[1].equals(">") ? "prod" : words[1].replace(">", "");
            sample.link(words[0], sample.node(words[2]).name(), kind, words[2]);
        }
        return sample;
    }

    Sample link(String from, String importedAs, String kind, String to) {
        node(from).links().add(new Contents.Link(importedAs, kind, node(to).id()));
        return this;
    }

    private Contents.Resolved node(String id) {
        return nodes.computeIfAbsent(id, key -> {
            String label = id.replaceAll("#.*", "");
            int at = label.lastIndexOf('@');
            return at > 0
                    ? new Contents.Resolved(
                            id, label.substring(0, at), label.substring(at + 1), "registry", "", "", new ArrayList<>())
                    : new Contents.Resolved(id, id, "1.0.0", "workspace", "packages/" + id, "", new ArrayList<>());
        });
    }

    Sample from(String id, String origin, String location, String integrity) {
        Contents.Resolved old = node(id);
        nodes.put(id, new Contents.Resolved(id, old.name(), old.version(), origin, location, integrity, old.links()));
        return this;
    }

    Sample file(String path, String content) {
        return file(path, Entry.Kind.FILE, content);
    }

    Sample file(String path, Entry.Kind kind, String content) {
        files.add(new ArtifactInventory.File(path, kind, content.length(), content));
        return this;
    }

    Sample inDockerLayout() {
        layout = Layout.DOCKER;
        return this;
    }

    ArtifactInventory inventory() {
        List<Contents.Shipped> packages = nodes.values().stream()
                .filter(node -> node.origin().equals("workspace"))
                .map(node -> new Contents.Shipped(
                        node.name(),
                        node.version(),
                        node.location(),
                        node.id().equals("app") && layout == Layout.ISOLATE ? "" : node.location()))
                .toList();
        Contents contents = new Contents(
                "app",
                "web",
                "npm",
                layout,
                packages,
                List.copyOf(nodes.values()),
                List.of(),
                new Contents.Totals(9, 99));
        return new ArtifactInventory("1.2.3", contents, files);
    }

    static String integrity(String algorithm, int length, int fill) {
        byte[] digest = new byte[length];
        Arrays.fill(digest, (byte) fill);
        return algorithm + "-" + Base64.getEncoder().encodeToString(digest);
    }
}
