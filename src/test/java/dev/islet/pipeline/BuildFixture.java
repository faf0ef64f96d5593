package dev.islet.pipeline;

import dev.islet.testing.NodeRepo;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An empty repository, and a workbench to build it on. */
abstract class BuildFixture {
    @TempDir
    Path dir;

    Workbench bench;
    NodeRepo repo;

    @BeforeEach
    void setUp() {
        bench = new Workbench(dir);
        repo = new NodeRepo(dir.resolve("repo"));
    }
}
