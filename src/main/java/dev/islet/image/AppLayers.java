package dev.islet.image;

import dev.islet.archive.Archives;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Format;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.build.BuildSession;
import dev.islet.build.cache.BuildCache;
import dev.islet.build.cache.UntrustedFolders;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Contents;
import dev.islet.isolate.ShippedPackages;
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
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;

/** An artifact's files as layers, each compressed once and then kept in the build cache. */
final class AppLayers {
    private static final String FACTS = "facts";
    private static final int BUFFER = 1 << 16;

    private AppLayers() {}

    static List<ImageLayer> of(ArtifactPlan plan, BuildSession session) throws IOException {
        List<ImageLayer> layers = new ArrayList<>();
        for (Map.Entry<ImageLayer.Holds, List<ArtifactFile>> part : split(plan).entrySet()) {
            layers.add(layerOf(part.getValue(), part.getKey(), session));
        }
        return layers;
    }

    private static SortedMap<ImageLayer.Holds, List<ArtifactFile>> split(ArtifactPlan plan) {
        List<Contents.Shipped> libraries =
                plan.contents().packages().stream().skip(1).toList();
        Set<String> names = libraries.stream().map(Contents.Shipped::name).collect(Collectors.toSet());
        Set<String> dirs = libraries.stream()
                .map(Contents.Shipped::artifactDir)
                .filter(dir -> !dir.isEmpty())
                .collect(Collectors.toSet());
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

    private static ImageLayer layerOf(List<ArtifactFile> files, ImageLayer.Holds holds, BuildSession session)
            throws IOException {
        BuildCache cache = session.workshop().caches();
        String name = session.key("layer", Archives.inputsHash(files, Format.OCI));
        Path entry = session.share(cache, name);
        Optional<ImageLayer> known = read(entry, holds);
        if (known.isPresent()) {
            return known.get();
        }
        session.beginSlowWork();
        session.progress().stopIfCancelled();
        Path draft = write(files, session.scratch(cache));
        // A job that was faster has left the same bytes; a power cut, a part of them.
        if (read(entry, holds).isEmpty() && Files.exists(entry)) {
            UntrustedFolders.remove(entry);
        }
        cache.publish(draft, name);
        return read(entry, holds).orElseThrow(() -> new IOException("The cache lost " + name));
    }

    private static Path write(List<ArtifactFile> files, Path draft) throws IOException {
        Path file = draft.resolve("incoming");
        MessageDigest compressed = Sha256.start();
        try (OutputStream out =
                new BufferedOutputStream(new DigestOutputStream(Files.newOutputStream(file), compressed), BUFFER)) {
            ImageLayer.write(files, out);
        }
        MessageDigest plain = Sha256.start();
        try (InputStream in = new DigestInputStream(new GZIPInputStream(Files.newInputStream(file), BUFFER), plain)) {
            IOUtils.copy(in, OutputStream.nullOutputStream(), BUFFER);
        }
        String hash = Sha256.finish(compressed);
        Files.writeString(draft.resolve(FACTS), hash + " " + Sha256.finish(plain) + " " + Files.size(file));
        Files.move(file, draft.resolve(hash));
        return draft;
    }

    private static Optional<ImageLayer> read(Path entry, ImageLayer.Holds holds) throws IOException {
        String[] facts = Files.isRegularFile(entry.resolve(FACTS))
                ? Files.readString(entry.resolve(FACTS)).split(" ")
                : new String[0];
        return facts.length == 3
                        && facts[2].equals(
                                Long.toString(entry.resolve(facts[0]).toFile().length()))
                ? Optional.of(new ImageLayer(
                        ImageBlob.in(entry, ImageBlob.GZIP_LAYER, ImageBlob.ALGORITHM + facts[0]),
                        ImageBlob.ALGORITHM + facts[1],
                        holds))
                : Optional.empty();
    }
}
