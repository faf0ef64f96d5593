package dev.islet.manager.npm;

import dev.islet.document.Json;
import dev.islet.lockfile.LockedDependency;
import dev.islet.lockfile.LockedPackage;
import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.NameAndSpec;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Carries npm's nested overrides to the artifact's root. */
final class NpmOverrides {
    private static final String SELF = ".";

    private NpmOverrides() {}

    static boolean names(JsonNode overrides, String name) {
        return overrides
                .propertyStream()
                .anyMatch(rule -> NameAndSpec.parse(rule.getKey()).name().equals(name) || names(rule.getValue(), name));
    }

    static void write(PrunedWorkspace cut) {
        ObjectNode overrides = inUse(cut, cut.rootSetting("overrides"));
        // npm doesn't always apply an override to what is locked already. The locked version is what the monorepo has.
        for (LockedPackage node : cut.graph().nodes()) {
            cut.graph().edges(node).stream()
                    .filter(edge -> overrides.path(edge.name()).isString()
                            && NpmWriter.isOutOfRange(edge, Json.text(overrides.path(edge.name()))))
                    .forEach(edge -> overrides.remove(edge.name()));
        }
        LockedPackage root = cut.graph().root();
        if (cut.places().rootMoved()) {
            // Rules for what lies below the target now hold for everything.
            for (String selector : List.copyOf(overrides.propertyNames())) {
                if (NameAndSpec.parse(selector).name().equals(root.name())) {
                    overrides.setAll(Json.filter(overrides.remove(selector), key -> !key.equals(SELF)));
                }
            }
            cut.graph().edges(root).forEach(edge -> agreeOnDirectDependency(cut, overrides, edge));
        }
        Json.setOrRemove(cut.rootManifest(), "overrides", overrides);
    }

    /** npm refuses a root that asks for one range and overrides it with another. */
    private static void agreeOnDirectDependency(PrunedWorkspace cut, ObjectNode overrides, LockedDependency edge) {
        for (String selector : List.copyOf(overrides.propertyNames())) {
            JsonNode rule = overrides.path(selector);
            NameAndSpec subject = NameAndSpec.parse(selector);
            String forced = Json.text(rule.isObject() ? rule.path(SELF) : rule);
            if (!subject.name().equals(edge.name()) || forced.isEmpty()) {
                continue;
            }
            if (!NpmWriter.isOutOfRange(edge, forced)) {
                cut.setSpec(cut.graph().root(), edge, forced);
            } else if (!subject.spec().isEmpty()) {
                // The exact version keeps a rule for other versions from matching.
                cut.setSpec(cut.graph().root(), edge, NpmWriter.exactSpec(edge));
            } else {
                overrides.remove(selector);
            }
        }
    }

    private static ObjectNode inUse(PrunedWorkspace cut, JsonNode rules) {
        ObjectNode kept = Json.object();
        rules.forEachEntry((selector, rule) -> {
            if (!selector.equals(SELF) && !cut.uses(NameAndSpec.parse(selector).name())) {
                return;
            }
            if (rule.isObject()) {
                Json.setOrRemove(kept, selector, inUse(cut, rule));
            } else {
                kept.put(selector, cut.places().rewriteSpec(dereference(cut, Json.text(rule)), "", ""));
            }
        });
        return kept;
    }

    /** {@code $name} stands for the root's own range for that package, and that root may be gone. */
    private static String dereference(PrunedWorkspace cut, String spec) {
        return !spec.startsWith("$")
                ? spec
                : Stream.of(DependencyKind.DEV, DependencyKind.OPTIONAL, DependencyKind.PROD, DependencyKind.PEER)
                        .map(kind -> Json.text(cut.rootSetting(kind.field()).path(spec.substring(1))))
                        .filter(range -> !range.isEmpty())
                        .findFirst()
                        .orElseThrow(() -> new IsletException(
                                        CoreCode.INVALID_MANIFEST,
                                        "An override refers to " + spec + ", which the root doesn't depend on.")
                                .withHint("Write the range itself.")
                                .inFile(cut.workspace().pathOf(Workspace.MANIFEST)));
    }
}
