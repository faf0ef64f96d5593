package dev.islet.workspace;

/** A way to write a manifest that only some managers honour. */
public enum ManifestForm {
    /** package.json5 or package.yaml in place of package.json. */
    OTHER_FORMATS,
    /** Each file below {@code directories.bin} is a command. */
    COMMAND_FOLDER,
    /** Packing puts the entry points of {@code publishConfig} in place of the manifest's own. */
    PUBLISHED_ENTRY_POINTS
}
