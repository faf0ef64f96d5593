package dev.islet.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.action.Action;
import dev.islet.action.ActionResult;
import dev.islet.action.ActionRunner;
import dev.islet.action.Container;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.archive.OverlayTree;
import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.manager.Machine;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.registry.image.ImageCode;
import dev.islet.registry.image.ImageReference;
import dev.islet.registry.image.ImageRepository;
import dev.islet.source.DirectoryTree;
import dev.islet.source.MemoryTree;
import dev.islet.source.RepoPaths;
import dev.islet.source.SourceTree;
import io.airlift.compress.MalformedInputException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Fetches base images into the build cache. The registry is asked every time, so a moved tag and a withdrawn right both show. */
public final class BaseImages {
    private static final String MANIFEST = "manifest.json";

    private static final int LARGEST_CONFIG = 4 << 20;

    private final ImageRepository repository;
    private final ImageReference reference;
    private final Machine.Cpu cpu;
    private final ActionRunner actions;
    private final Syntax syntax;

    public BaseImages(ImageRepository repository, Machine.Cpu cpu, ActionRunner actions) {
        this.repository = repository;
        this.reference = repository.image();
        this.cpu = cpu;
        this.actions = actions;
        this.syntax = Syntax.of("The base image " + reference, ImageCode.BASE_IMAGE_UNFIT);
    }

    public BaseImage fetch(Limits limits) throws IOException {
        actions.progress().phase("image");
        String digest = repository.currentDigest();
        actions.progress().log("Base image " + reference + " is " + digest + ".");

        // Under the image's name too: another registry could name a private image's digest without having it.
        Action action = Action.internal(Action.Kind.BASE, List.of(), reference.name(), digest, cpu.id());
        ActionResult fetched = actions.compute(action, folder -> download(digest, limits, folder));
        SourceTree blobs = new OverlayTree(new MemoryTree(), fetched.files(), Set.of());
        JsonNode manifest = parse(contentOf(MANIFEST, blobs).bytes());
        JsonNode config =
                parse(contentOf(nameOf(manifest.path("config")), blobs).bytes());
        Map<String, Integer> owners = new HashMap<>();
        Json.parse(fetched.report(), syntax).forEachEntry((path, owner) -> owners.put(path, owner.asInt()));
        RootFs root = RootFs.of(
                fetched.files().stream()
                        .filter(file -> RepoPaths.contains(Container.ROOT, file.path()))
                        .map(file -> file.at(RepoPaths.below(Container.ROOT, file.path()))),
                owners);
        return new BaseImage(reference, digest, config, layersOf(manifest, config, blobs), root, List.of());
    }

    /** The result's files are the manifest, each blob under its hash, and the unpacked root. Its report has the folders' owners. */
    private ActionResult download(String digest, Limits limits, Path folder) throws IOException {
        JsonNode manifest = manifestForCpu(digest);
        long size = manifest.path("layers")
                .valueStream()
                .mapToLong(layer -> Math.max(0, Math.min(layer.path("size").asLong(0), limits.artifactSize() + 1)))
                .sum();
        if (size > limits.artifactSize()) {
            throw Limits.exceeded("The base image " + reference, Limits.bytes(limits.artifactSize()), "artifact-size");
        }
        JsonNode configBlob = manifest.path("config");
        repository.download(
                digestOf(configBlob),
                Math.min(configBlob.path("size").asLong(0), LARGEST_CONFIG),
                folder.resolve(nameOf(configBlob)));
        JsonNode config = parse(Files.readAllBytes(folder.resolve(nameOf(configBlob))));
        if (!isForCpu(config)) {
            throw forOtherPlatforms(Stream.of(config));
        }
        actions.progress().log("Fetching its " + manifest.path("layers").size() + " layers, " + size + " bytes.");
        for (JsonNode layer : manifest.path("layers")) {
            typeOf(layer);
            repository.download(digestOf(layer), layer.path("size").asLong(0), folder.resolve(nameOf(layer)));
        }
        Files.writeString(folder.resolve(MANIFEST), JsonWriter.compact(manifest));
        SourceTree blobs = new DirectoryTree(folder);
        List<ArtifactFile> files = new ArrayList<>();
        blobs.list("").forEach(blob -> files.add(ArtifactFile.copy(blob.path(), blobs, blob)));
        LayerUnpacker unpacker =
                new LayerUnpacker(Files.createDirectory(folder.resolve(Container.ROOT)), limits, actions.progress());
        try {
            for (ImageLayer layer : layersOf(manifest, config, blobs)) {
                unpacker.add(layer.blob());
            }
        } catch (FileSystemException e) {
            throw e;
        } catch (IOException | MalformedInputException e) {
            throw BaseImage.unfit(
                    reference,
                    "has a layer that can't be unpacked (" + e.getMessage() + ")",
                    "Name a container image, not another kind of artifact.");
        }
        unpacker.root()
                .files()
                .values()
                .forEach(file -> files.add(file.at(RepoPaths.child(Container.ROOT, file.path()))));
        ObjectNode owners = Json.object();
        unpacker.root().owners().forEach(owners::put);
        return ActionResult.of(files, JsonWriter.compact(owners));
    }

    private JsonNode manifestForCpu(String digest) {
        JsonNode manifest = parse(repository.manifest(digest));
        if (!manifest.has("manifests")) {
            return manifest;
        }
        JsonNode chosen = manifest.path("manifests")
                .valueStream()
                .filter(listed -> isForCpu(listed.path("platform")))
                .min(Comparator.comparing(listed -> Json.text(listed.at("/platform/variant"))))
                .orElseThrow(() -> forOtherPlatforms(
                        manifest.path("manifests").valueStream().map(listed -> listed.path("platform"))));
        return parse(repository.manifest(digestOf(chosen)));
    }

    private boolean isForCpu(JsonNode platform) {
        return platformOf(platform).equals("linux/" + BaseImage.architectureOf(cpu));
    }

    private static String platformOf(JsonNode platform) {
        return Json.text(platform.path("os")) + "/" + Json.text(platform.path("architecture"));
    }

    /** An index lists its attestations under the platform "unknown". */
    private IsletException forOtherPlatforms(Stream<JsonNode> platforms) {
        String offered = platforms
                .map(BaseImages::platformOf)
                .filter(name -> !name.startsWith("unknown"))
                .distinct()
                .collect(Collectors.joining(", "));
        return BaseImage.unfit(
                reference,
                "is for " + offered + ", not for linux/" + BaseImage.architectureOf(cpu),
                "Choose another baseImage, or set cpu to one that it has.");
    }

    private List<ImageLayer> layersOf(JsonNode manifest, JsonNode config, SourceTree blobs) {
        List<String> diffIds = Json.strings(config.at("/rootfs/diff_ids"));
        if (diffIds.size() != manifest.path("layers").size()) {
            throw syntax.error("its config and its manifest list different layers");
        }
        List<ImageLayer> layers = new ArrayList<>();
        for (JsonNode layer : manifest.path("layers")) {
            layers.add(new ImageLayer(
                    new ImageBlob(typeOf(layer), digestOf(layer), contentOf(nameOf(layer), blobs)),
                    diffIds.get(layers.size()),
                    ImageLayer.Holds.BASE));
        }
        return layers;
    }

    /** Docker's layers are the same bytes under another name. */
    private String typeOf(JsonNode layer) {
        String type = Json.text(layer.path("mediaType"));
        return switch (type) {
            case ImageBlob.GZIP_LAYER, "application/vnd.docker.image.rootfs.diff.tar.gzip" -> ImageBlob.GZIP_LAYER;
            case ImageBlob.PLAIN_LAYER, "application/vnd.docker.image.rootfs.diff.tar" -> ImageBlob.PLAIN_LAYER;
            case ImageBlob.ZSTD_LAYER, "application/vnd.docker.image.rootfs.diff.tar.zstd" -> ImageBlob.ZSTD_LAYER;
            default ->
                throw BaseImage.unfit(
                        reference,
                        "has a layer of the type " + type,
                        "Take a base whose layers are compressed with gzip or zstd.");
        };
    }

    private String digestOf(JsonNode descriptor) {
        String digest = Json.text(descriptor.path("digest"));
        if (!ImageBlob.isDigest(digest)) {
            throw BaseImage.unfit(
                    reference,
                    "has a manifest that Islet can't read",
                    "Take an OCI or Docker schema 2 image with SHA-256 digests.");
        }
        return digest;
    }

    private String nameOf(JsonNode descriptor) {
        return ImageBlob.hashOf(digestOf(descriptor));
    }

    private static Content contentOf(String name, SourceTree blobs) {
        return new Content.Copied(blobs, blobs.find(name).orElseThrow());
    }

    private JsonNode parse(byte[] bytes) {
        return Json.parse(new String(bytes, UTF_8), syntax);
    }
}
