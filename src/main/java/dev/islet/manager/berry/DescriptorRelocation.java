package dev.islet.manager.berry;

import dev.islet.lockfile.PrunedWorkspace;
import dev.islet.source.RepoPaths;
import java.util.List;

/** Rewrites the paths in descriptors and locators for the artifact, and ships the patches that they name. */
record DescriptorRelocation(PrunedWorkspace cut) {
    /** Yarn's name for a root without one. */
    private static final String NAMELESS_ROOT = "root-workspace-0b6124";

    BerryDescriptor of(BerryDescriptor descriptor) {
        if (descriptor.protocol().equals(BerryDescriptor.WORKSPACE)) {
            String dir = RepoPaths.normalize(descriptor.source());
            boolean byPath = !descriptor.source().isEmpty() && cut.manifests().containsKey(dir);
            return !byPath
                    ? descriptor
                    : cut.places().of(dir).isEmpty()
                                    && cut.graph().root().name().isEmpty()
                            ? root()
                            : descriptor.withBody(
                                    RepoPaths.relative("", cut.places().of(dir)), null);
        }
        BerryDescriptor parent = descriptor.parent().orElse(null);
        if (parent == null) {
            return within(descriptor, "", "");
        }
        String from = BerryLockfile.pathOf(parent).orElse(null);
        // What the root wrote is a resolution, and those go to the new root.
        BerryDescriptor newParent = "".equals(from) ? root() : of(parent);
        return (from == null
                        ? descriptor
                        : within(
                                descriptor,
                                from,
                                from.isEmpty() ? "" : cut.places().of(from)))
                .withParent(newParent);
    }

    /** For a request as a manifest in {@code fromDir} has it, not yet bound to a parent. */
    BerryDescriptor within(BerryDescriptor descriptor, String fromDir, String toDir) {
        if (descriptor.protocol().equals(BerryDescriptor.WORKSPACE)) {
            return of(descriptor);
        }
        if (descriptor.isPath()) {
            String spec = cut.places()
                    .rewriteSpec(descriptor.protocol() + BerryDescriptor.decode(descriptor.source()), fromDir, toDir);
            String path = spec.substring(descriptor.protocol().length());
            return descriptor.withBody(path, descriptor.selector() == null ? null : path);
        }
        if (!descriptor.isPatch()) {
            return descriptor;
        }
        BerryDescriptor patched = of(descriptor.patched());
        List<String> paths = descriptor.patchPaths().stream()
                .map(path -> patchPath(path, fromDir, toDir))
                .toList();
        return descriptor.withBody(
                patched.equals(descriptor.patched())
                        ? descriptor.source()
                        : BerryDescriptor.encodeUnsafe(patched.toString()),
                paths.equals(descriptor.patchPaths())
                        ? descriptor.selector()
                        : BerryDescriptor.encodeUnsafe(String.join("&", paths)));
    }

    private String patchPath(String written, String fromDir, String toDir) {
        if (written.contains("builtin<")) {
            return written;
        }
        String flags = written.substring(0, written.lastIndexOf('!') + 1);
        String path = written.substring(flags.length());
        if (path.startsWith("~/")) {
            return flags + "~/" + cut.ship(RepoPaths.normalize(path.substring(2)), "A patch");
        }
        cut.ship(RepoPaths.resolve(fromDir, path), "A patch");
        return flags + cut.places().rewrite(path, fromDir, toDir);
    }

    private BerryDescriptor root() {
        String name = cut.graph().root().name();
        return BerryDescriptor.of(name.isEmpty() ? NAMELESS_ROOT : name, BerryDescriptor.WORKSPACE + ".");
    }
}
