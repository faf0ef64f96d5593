package dev.islet.action.cache;

import dev.islet.source.Sha256;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A result entry, which is a flat folder of plain files, as one file. The same folder gives the same bytes. */
final class EntryZip {
    private static final Pattern PLAIN_NAME = Pattern.compile("[a-z0-9][a-z0-9.]*");
    private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

    private EntryZip() {}

    /** Returns the file's hash. */
    static String pack(Path folder, Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Path child :
                    UntrustedFolders.children(folder).stream().sorted().toList()) {
                ZipEntry entry = new ZipEntry(child.getFileName().toString());
                entry.setTimeLocal(NO_TIME);
                zip.putNextEntry(entry);
                Files.copy(child, zip);
            }
        }
        return hashOf(file);
    }

    /** False if the file hasn't this hash, or holds what no entry does. */
    static boolean unpack(Path file, String sha256, Path emptyFolder) throws IOException {
        if (!hashOf(file).equals(sha256)) {
            return false;
        }
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!PLAIN_NAME.matcher(entry.getName()).matches()) {
                    return false;
                }
                try (InputStream in = zip.getInputStream(entry)) {
                    Files.copy(in, emptyFolder.resolve(entry.getName()));
                }
            }
            return true;
        } catch (ZipException damaged) {
            return false;
        }
    }

    private static String hashOf(Path file) throws IOException {
        MessageDigest digest = Sha256.start();
        Files.copy(file, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return Sha256.finish(digest);
    }
}
