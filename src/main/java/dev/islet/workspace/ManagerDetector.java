package dev.islet.workspace;

import dev.islet.document.Documents;
import dev.islet.source.SourceTree;
import java.util.ServiceLoader;
import tools.jackson.databind.JsonNode;

/** What finding a workspace takes from the package managers. They build on this package, so they come in as a service. */
public interface ManagerDetector {
    ManagerDetector INSTALLED = ServiceLoader.load(ManagerDetector.class, ManagerDetector.class.getClassLoader())
            .findFirst()
            .orElseThrow();

    Manager detect(Documents documents, String root, JsonNode manifest);

    boolean hasLockfile(SourceTree tree, String root);

    /** Whether a file other than the manifest makes the folder a workspace's root. */
    boolean hasWorkspaceFile(SourceTree tree, String root);

    WorkspaceRules rulesOf(Manager manager);
}
