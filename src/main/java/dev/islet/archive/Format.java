package dev.islet.archive;

/** The archive formats. */
public enum Format {
    TGZ("application/gzip", ".tgz"),
    ZIP("application/zip", ".zip"),
    /** A container image, as an OCI layout in a plain tar: its blobs are compressed already. */
    OCI("application/x-tar", ".oci.tar");

    private final String mediaType;
    private final String extension;

    Format(String mediaType, String extension) {
        this.mediaType = mediaType;
        this.extension = extension;
    }

    public String mediaType() {
        return mediaType;
    }

    /** The name to save an archive under, given the part before its extension. */
    public String fileName(String stem) {
        return stem + extension;
    }
}
