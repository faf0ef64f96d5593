package dev.islet.manager.npm;

import dev.islet.document.Json;
import dev.islet.lockfile.tree.ModulesSlot;
import dev.islet.lockfile.tree.ModulesTree;
import dev.islet.workspace.DependencyKind;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** The flags by which {@code npm ci --omit} leaves entries out. They follow from the new tree, not from the source's. */
final class InstallFlags {
    static final List<String> NAMES = List.of("dev", "devOptional", "optional", "peer", "extraneous");

    private final Set<ModulesSlot> inProduction;
    private final Set<ModulesSlot> required;
    private final Set<ModulesSlot> requiredInProduction;
    private final Set<ModulesSlot> notOnlyPeers;

    InstallFlags(ModulesTree tree) {
        this.inProduction = tree.reachedWithout(DependencyKind.DEV);
        this.required = tree.reachedWithout(DependencyKind.OPTIONAL, DependencyKind.OPTIONAL_PEER);
        this.requiredInProduction =
                tree.reachedWithout(DependencyKind.DEV, DependencyKind.OPTIONAL, DependencyKind.OPTIONAL_PEER);
        this.notOnlyPeers = tree.reachedWithout(DependencyKind.PEER, DependencyKind.OPTIONAL_PEER);
    }

    ObjectNode of(ModulesSlot slot) {
        boolean dev = !inProduction.contains(slot);
        boolean optional = !required.contains(slot);
        return Json.object()
                .put("dev", dev)
                .put("optional", optional)
                .put("devOptional", !dev && !optional && !requiredInProduction.contains(slot))
                .put("peer", !notOnlyPeers.contains(slot))
                .removeIf(flag -> !flag.booleanValue());
    }
}
