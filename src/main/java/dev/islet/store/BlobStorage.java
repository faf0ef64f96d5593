package dev.islet.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.OptionalLong;

/** Where immutable files live by name. A file is there whole or not at all. */
public interface BlobStorage {
    /** Stores a local file durably. It may move the file. */
    void put(String name, Path file) throws IOException;

    /** Empty if there is no such file. */
    OptionalLong sizeOf(String name);

    /** The bytes from an offset on. They stay readable if the file is deleted meanwhile. */
    InputStream open(String name, long offset) throws IOException;

    void delete(String name) throws IOException;

    /** Throws unless it can be used now. */
    void check() throws IOException;
}
