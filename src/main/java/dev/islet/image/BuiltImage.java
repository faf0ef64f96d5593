package dev.islet.image;

import dev.islet.archive.oci.ImageBlob;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.archive.oci.OciImage;
import dev.islet.archive.oci.OciLayout;
import dev.islet.build.Progress;
import dev.islet.document.Json;
import dev.islet.registry.image.ImageReference;
import dev.islet.registry.image.ImageRepository;
import dev.islet.registry.image.PushTemplate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A finished image, whose blobs lie in the build cache or in its stored archive. */
public record BuiltImage(OciLayout layout, ImageFacts facts) {
    /**
     * A loaded image is named after its package, so that the archive is the same wherever it is pushed.
     *
     * @param images one for each platform
     * @param base that of the first
     */
    public static BuiltImage of(List<OciImage> images, BaseImage base, String target) {
        OciLayout layout = OciLayout.of(images, "islet.local/" + PushTemplate.safeName(target));
        return new BuiltImage(
                layout,
                new ImageFacts(
                        layout.manifest().digest(),
                        List.of(),
                        images.stream()
                                .map(image ->
                                        "linux/" + Json.text(image.platform().path("architecture")))
                                .collect(Collectors.joining(",")),
                        base.reference().toString(),
                        base.digest(),
                        images.get(0).layers().stream()
                                .map(ImageFacts.Layer::of)
                                .toList(),
                        base.systemPackages()));
    }

    /** Sends the blobs that the registry lacks, and moves no tag. */
    public void upload(ImageRepository destination, Progress progress) {
        progress.phase("push");
        long sent = 0;
        for (ImageBlob blob : layout.blobs()) {
            boolean ofBase = facts.layers().stream()
                    .anyMatch(layer -> layer.holds() == ImageLayer.Holds.BASE
                            && layer.digest().equals(blob.digest()));
            sent += destination.upload(blob, Optional.of(facts.base()).filter(any -> ofBase));
        }
        layout.listedManifests().forEach(manifest -> destination.putManifest(manifest.digest(), manifest));
        progress.log("Uploaded " + sent + " bytes to " + destination.image().name() + ".");
    }

    /** After {@link #upload}. */
    public ImageFacts tag(ImageRepository destination, List<ImageReference> tags) {
        tags.forEach(tag -> destination.putManifest(tag.tag(), layout.manifest()));
        return facts.pushedAs(tags.stream().map(ImageReference::toString).toList());
    }
}
