package dev.islet.lockfile;

import dev.islet.workspace.Dependency;
import dev.islet.workspace.DependencyKind;

/**
 * A resolved dependency.
 *
 * @param name as the dependent imports it
 * @param spec what the dependent asks for
 * @param reference how the format points at the node, where that differs from edge to edge
 */
public record LockedDependency(String name, String spec, DependencyKind kind, LockedPackage to, String reference) {
    public LockedDependency(Dependency dependency, LockedPackage to, String reference) {
        this(dependency.name(), dependency.spec(), dependency.kind(), to, reference);
    }

    public LockedDependency as(DependencyKind otherKind) {
        return new LockedDependency(name, spec, otherKind, to, reference);
    }

    public LockedDependency towards(LockedPackage other) {
        return new LockedDependency(name, spec, kind, other, reference);
    }
}
