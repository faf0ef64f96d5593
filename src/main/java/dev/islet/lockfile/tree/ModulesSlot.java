package dev.islet.lockfile.tree;

import static java.util.Objects.requireNonNull;

import dev.islet.lockfile.LockedPackage;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One place in a node_modules tree: a package's own folder, a package installed below another, or a link to a folder. */
public final class ModulesSlot {
    private final @Nullable ModulesSlot parent;
    private final String name;
    private final LockedPackage node;
    private final int depth;
    private final Map<String, ModulesSlot> children = new HashMap<>();

    /** What each name must mean when a lookup passes here. Nothing else may be placed under that name. */
    private final Map<String, LockedPackage> promised = new HashMap<>();

    /** @param name empty for a package's own folder, which is in nobody's node_modules */
    ModulesSlot(@Nullable ModulesSlot parent, String name, LockedPackage node) {
        this.parent = parent;
        this.name = name;
        this.node = node;
        this.depth = parent == null ? 0 : parent.depth + 1;
        if (parent != null && !name.isEmpty()) {
            parent.children.put(name, this);
        }
    }

    public LockedPackage node() {
        return node;
    }

    public String name() {
        return name;
    }

    public boolean isHome() {
        return name.isEmpty();
    }

    /** The slot whose node_modules holds this one. */
    public ModulesSlot holder() {
        return requireNonNull(parent);
    }

    /** What Node's lookup finds from here. */
    public Optional<ModulesSlot> lookUp(String wanted) {
        for (ModulesSlot level = this; level != null; level = level.parent) {
            ModulesSlot child = level.children.get(wanted);
            if (child != null) {
                return Optional.of(child);
            }
        }
        return Optional.empty();
    }

    @Nullable
    ModulesSlot parent() {
        return parent;
    }

    int depth() {
        return depth;
    }

    /** The slot of that very node, if a lookup from here finds it and always will. */
    @Nullable
    ModulesSlot sees(String wanted, LockedPackage expected) {
        for (ModulesSlot level = this; level != null; level = level.parent) {
            ModulesSlot child = level.children.get(wanted);
            if (child != null) {
                return child.node.equals(expected) ? child : null;
            }
            if (!level.accepts(wanted, expected)) {
                return null;
            }
        }
        return null;
    }

    boolean accepts(String wanted, LockedPackage candidate) {
        return !children.containsKey(wanted)
                && promised.getOrDefault(wanted, candidate).equals(candidate);
    }

    void promise(String wanted, LockedPackage expected) {
        promised.putIfAbsent(wanted, expected);
    }

    /** Keeps anything from coming between this slot and one that it found. */
    void holdOn(ModulesSlot found) {
        for (ModulesSlot level = this; level != null && level.depth > found.holder().depth; level = level.parent) {
            level.promise(found.name, found.node);
        }
    }
}
