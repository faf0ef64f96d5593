package dev.islet.archive;

/** The archive formats. */
public enum Format {
    TGZ,
    ZIP,
    /** A container image, as an OCI layout in a tar. */
    OCI
}
