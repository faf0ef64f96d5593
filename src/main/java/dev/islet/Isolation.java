package dev.islet;

import dev.islet.action.BuildCode;
import dev.islet.action.BuildJob;
import dev.islet.action.cache.UntrustedFolders;
import dev.islet.archive.Folders;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.document.ContentCache;
import dev.islet.image.BuiltImage;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.pipeline.PreparedArtifact;
import dev.islet.problem.IsletException;
import dev.islet.registry.image.ImageRegistries;
import dev.islet.registry.image.ImageRepository;
import dev.islet.registry.image.PushTemplate;
import dev.islet.source.Sha256;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** An artifact that is ready to be written. It reads from the monorepo and the build cache until it is closed. */
public final class Isolation implements AutoCloseable {
    private static final String MARKER = ".islet";
    private static final String MARKER_TEXT = "Islet wrote this folder, and replaces all of it on its next run.\n";

    private final PreparedArtifact product;
    private final Path packageFolder;
    private final Supplier<ImageRegistries> registries;
    private final List<PushTemplate.Tag> tags;
    private final BuildJob job;

    private interface Writing {
        void into(Path folder) throws IOException;
    }

    Isolation(
            PreparedArtifact product,
            Path packageFolder,
            List<PushTemplate.Tag> tags,
            Supplier<ImageRegistries> registries,
            BuildJob job) {
        this.product = product;
        this.packageFolder = packageFolder;
        this.registries = registries;
        this.tags = tags;
        this.job = job;
    }

    /** The files, what they hold, and the warnings. */
    public ArtifactPlan plan() {
        return product.plan();
    }

    /** Where the target lies on disk. */
    public Path packageFolder() {
        return packageFolder;
    }

    /** Writes the archive, leaves the stream open, and returns the digest as {@code sha256:<hex>}. */
    public String writeArchive(OutputStream out) throws IOException {
        MessageDigest digest = Sha256.start();
        product.writeArchive(new DigestOutputStream(out, digest), ContentCache.NONE);
        return "sha256:" + Sha256.finish(digest);
    }

    /** Present in the format {@code oci}. */
    public Optional<ImageFacts> image() {
        return product.image().map(BuiltImage::facts);
    }

    /** Pushes the image to {@code pushTo}, with Docker's logins. Empty without that option. */
    public Optional<ImageFacts> pushImage() {
        return product.image().filter(any -> !tags.isEmpty()).map(image -> {
            try (ImageRegistries images = registries.get()) {
                ImageRepository destination = images.destination(tags, job.place(), job.progress()::cancelled);
                image.upload(destination, job.progress());
                return image.tag(
                        destination, tags.stream().map(PushTemplate.Tag::image).toList());
            }
        });
    }

    /** Writes the files. The folder must be absent, empty or one that Islet wrote, which is then replaced. */
    public void writeFolder(Path folder) throws IOException {
        if (product.mayBeTooLargePacked()) {
            writeArchive(OutputStream.nullOutputStream());
        }
        replace(folder, draft -> Folders.write(plan().files(), draft));
    }

    /** As {@link #writeFolder}, but the folder gets the archive alone, whose path is returned. */
    public Path writeArchiveInto(Path folder) throws IOException {
        String name = plan().format().fileName("artifact");
        replace(folder, draft -> {
            try (OutputStream out = Files.newOutputStream(draft.resolve(name))) {
                writeArchive(out);
            }
        });
        return folder.resolve(name);
    }

    /** Whether Islet wrote this folder. */
    public static boolean isIsletsFolder(Path folder) {
        return folder.resolve(MARKER).toFile().isFile();
    }

    /** The old folder goes only once the new one is whole. */
    private static void replace(Path wanted, Writing writing) throws IOException {
        Path folder = wanted.toAbsolutePath().normalize();
        String[] content = folder.toFile().list();
        boolean free = Files.notExists(folder, LinkOption.NOFOLLOW_LINKS)
                || (!Files.isSymbolicLink(folder)
                        && content != null
                        && (content.length == 0 || isIsletsFolder(folder)));
        if (!free) {
            throw new IsletException(BuildCode.OUTPUT_NOT_ISLETS, folder + " exists, and Islet didn't make it.")
                    .withHint(
                            "Delete it yourself if it is only another tool's output, or choose another folder with isolateDirName.");
        }
        Path draft = folder.resolveSibling("." + folder.getFileName() + "-" + Long.toHexString(System.nanoTime()));
        File parent = draft.resolve("..").normalize().toFile();
        long modified = parent.lastModified();
        Files.createDirectories(draft);
        try {
            Files.writeString(draft.resolve(MARKER), MARKER_TEXT);
            writing.into(draft);
            Path old = draft.resolveSibling(draft.getFileName() + "-old");
            if (content != null) {
                Files.move(folder, old, StandardCopyOption.ATOMIC_MOVE);
            }
            Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
            UntrustedFolders.remove(old);
        } finally {
            UntrustedFolders.remove(draft);
            // A package's folder that is newer than its output would have the next run build it again.
            if (modified > 0) {
                parent.setLastModified(modified);
            }
        }
    }

    @Override
    public void close() {
        product.close();
    }
}
