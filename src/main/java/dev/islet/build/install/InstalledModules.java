package dev.islet.build.install;

import dev.islet.archive.ArtifactFile;
import dev.islet.build.BuildSession;
import dev.islet.build.cache.CachedOutputs;
import dev.islet.build.cache.ObservedKey;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.AssembledArtifact;
import dev.islet.problem.Limits;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The option {@code install}: the artifact's production node_modules, as plain files. */
public final class InstalledModules {
    private InstalledModules() {}

    /** Empty if the install must run, and the job may start no process. */
    public static Optional<ArtifactPlan> addTo(
            AssembledArtifact artifact, InstallInputs installation, BuildSession session, Limits limits)
            throws IOException {
        ArtifactPlan plan = artifact.plan();
        ObservedKey key = new ObservedKey(session, "modules", installation.hash());
        CheckoutSources sources = CheckoutSources.of(installation);
        Optional<CachedOutputs> modules = CachedOutputs.find(session, key, sources.view());
        if (modules.isPresent()) {
            session.progress().log("Reusing the node_modules of an earlier job.");
        } else if (session.mayStartProcesses()) {
            modules = Optional.of(install(installation, sources, session, key, limits));
        }
        if (modules.isPresent() && installation.foreign().isPresent()) {
            FrozenInstaller.skippedScripts(session, installation.hash()).ifPresent(session.warnings()::add);
        }
        return modules.map(made -> {
            List<ArtifactFile> files =
                    FlatModules.add(plan.files(), installation, made.files(), artifact.runFromSource());
            CachedOutputs.requireWithin(limits, "The artifact with its node_modules", files);
            return plan.withFiles(files);
        });
    }

    private static CachedOutputs install(
            InstallInputs installation, CheckoutSources sources, BuildSession session, ObservedKey key, Limits limits)
            throws IOException {
        try (InstalledCheckout checkout = new InstalledCheckout(session, installation, sources)) {
            List<String> made = checkout.prepare()
                    .files()
                    .filter(path -> !installation.isYarns(path) && !path.contains("/.git/"))
                    .toList();
            return CachedOutputs.keep(
                    session,
                    key.record(checkout.installReads(), sources.view()),
                    checkout.folder(),
                    made,
                    List.of(),
                    limits);
        }
    }
}
