package dev.islet.image;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.archive.tgz.TgzWriter;
import dev.islet.document.ContentCache;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.ShippedPackages;
import dev.islet.source.DirectoryTree;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import dev.islet.source.Sha256;
import dev.islet.workspace.NameAndSpec;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;

/** Files as layers, each compressed once and then kept in the build cache. */
final class AppLayers {
    private static final int BUFFER = 1 << 16;

    private AppLayers() {}

    static List<ImageLayer> of(ArtifactPlan plan, int owner, ActionRunner actions) throws IOException {
        List<ImageLayer> layers = new ArrayList<>();
        for (Map.Entry<ImageLayer.Holds, List<ArtifactFile>> part : split(plan).entrySet()) {
            layers.add(layerOf(ImageLayer.inAppFolder(part.getValue()), owner, part.getKey(), actions));
        }
        return layers;
    }

    /** What an install changed in the base. */
    static ImageLayer ofSystem(List<ArtifactFile> added, List<String> removed, ActionRunner actions)
            throws IOException {
        SortedMap<String, ArtifactFile> entries = new TreeMap<>();
        Stream.concat(
                        added.stream(),
                        removed.stream()
                                .map(path -> ArtifactFile.text(
                                        RepoPaths.child(RepoPaths.parent(path), ".wh." + RepoPaths.name(path)), "")))
                .forEach(file -> entries.put(file.path(), file));
        return layerOf(List.copyOf(entries.values()), 0, ImageLayer.Holds.SYSTEM, actions);
    }

    private static ImageLayer layerOf(
            List<ArtifactFile> sorted, int owner, ImageLayer.Holds holds, ActionRunner actions) throws IOException {
        ActionResult layer = actions.compute(
                Action.internal(Action.Kind.LAYER, sorted, Integer.toString(owner)),
                folder -> compress(sorted, owner, folder));
        Content content = layer.files().get(0).content();
        return new ImageLayer(
                new ImageBlob(ImageBlob.GZIP_LAYER, ImageBlob.ALGORITHM + content.id(), content),
                ImageBlob.ALGORITHM + layer.report(),
                holds);
    }

    private static SortedMap<ImageLayer.Holds, List<ArtifactFile>> split(ArtifactPlan plan) {
        List<Contents.Shipped> libraries = plan.contents().packages().stream()
                .skip(1)
                .filter(shipped -> !shipped.artifactDir().isEmpty())
                .toList();
        Set<String> names = libraries.stream().map(Contents.Shipped::name).collect(Collectors.toSet());
        Set<String> dirs = libraries.stream().map(Contents.Shipped::artifactDir).collect(Collectors.toSet());

        return plan.files().stream()
                .collect(Collectors.groupingBy(
                        file -> {
                            if (!ShippedPackages.isInModules(file.path())) {
                                return RepoPaths.upwardsFrom(file.path()).stream()
                                                .anyMatch(dirs::contains)
                                        ? ImageLayer.Holds.WORKSPACE
                                        : ImageLayer.Holds.APP;
                            }
                            String name = NameAndSpec.packageOf(file.path()
                                    .substring(file.path().lastIndexOf("node_modules/") + "node_modules/".length()));
                            // Another package may depend on the application, which then has a copy there.
                            return name.equals(plan.contents().target())
                                    ? ImageLayer.Holds.APP
                                    : names.contains(name) ? ImageLayer.Holds.WORKSPACE : ImageLayer.Holds.DEPENDENCIES;
                        },
                        TreeMap::new,
                        Collectors.toList()));
    }

    /** The result's one file is the layer, and its report the hash of the layer's plain bytes. */
    private static ActionResult compress(List<ArtifactFile> files, int owner, Path folder) throws IOException {
        Entry layer = new Entry("layer", Entry.Kind.FILE, null);
        Path file = folder.resolve(layer.path());
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), BUFFER)) {
            TgzWriter.write(files, owner, out, ContentCache.NONE);
        }
        MessageDigest plain = Sha256.start();
        try (InputStream in = new DigestInputStream(new GZIPInputStream(Files.newInputStream(file), BUFFER), plain)) {
            IOUtils.copy(in, OutputStream.nullOutputStream(), BUFFER);
        }
        return ActionResult.of(
                List.of(ArtifactFile.copy(layer.path(), new DirectoryTree(folder), layer)), Sha256.finish(plain));
    }
}
