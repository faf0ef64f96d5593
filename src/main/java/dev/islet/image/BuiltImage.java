package dev.islet.image;

import dev.islet.archive.oci.ImageFacts;
import dev.islet.archive.oci.ImageLayer;
import dev.islet.archive.oci.OciImage;
import dev.islet.build.Progress;
import dev.islet.registry.image.ImageReference;
import dev.islet.registry.image.ImageRepository;
import java.util.Optional;

/** A finished image, whose blobs lie in the build cache. */
public record BuiltImage(OciImage image, ImageReference base, String baseDigest) {
    public ImageFacts facts() {
        return ImageFacts.of(image, base.toString(), baseDigest);
    }

    /** Sends the blobs that the registry lacks, and moves no tag. */
    public void upload(ImageRepository destination, Progress progress) {
        progress.phase("push");
        long sent = destination.upload(image.config(), Optional.empty());
        for (ImageLayer layer : image.layers()) {
            sent += destination.upload(
                    layer.blob(), Optional.of(base).filter(any -> layer.holds() == ImageLayer.Holds.BASE));
        }
        progress.log("Uploaded " + sent + " bytes to " + destination.image().name() + ".");
    }

    /** After {@link #upload}. */
    public ImageFacts tag(ImageRepository destination) {
        destination.tag(image.manifest());
        return facts().pushedAs(destination.image().toString());
    }
}
