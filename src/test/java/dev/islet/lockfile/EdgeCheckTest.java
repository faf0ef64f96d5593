package dev.islet.lockfile;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.Documents;
import dev.islet.isolate.Monorepo;
import dev.islet.manager.pnpm.PnpmLockfile;
import dev.islet.problem.Limits;
import dev.islet.workspace.DependencyKind;
import dev.islet.workspace.Family;
import dev.islet.workspace.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EdgeCheckTest {
    private static Workspace open(Monorepo repo) {
        return Workspace.open(new Documents(repo.tree(), Limits.DEFAULT), "", Optional.empty());
    }

    private static void check(Monorepo written) {
        Workspace source = open(Monorepo.shop(Family.PNPM));
        DependencyClosure closure = new DependencyClosure(
                new PnpmLockfile(source), source.rootProject(), (project, edge) -> edge.kind() != DependencyKind.DEV);
        closure.include(List.of(source.named("api").orElseThrow()));
        EdgeCheck.require(
                closure.graph(),
                new ArtifactPlaces(source, "", Set.of()),
                open(written),
                new PnpmLockfile(open(written)));
    }

    @Test
    void catchesAnotherVersionDeepInTheGraph() {
        check(Monorepo.shop(Family.PNPM));

        assertThatThrownBy(() -> check(Monorepo.shop(Family.PNPM).published("mid@1.0.0", "leaf@2.0.0")))
                .hasMessageContaining("internal-error")
                .hasMessageContaining("mid@1.0.0 needs leaf@1.0.0 as leaf, but would get leaf@2.0.0");
    }

    @Test
    void catchesALostAndAGainedEdge() {
        assertThatThrownBy(() -> check(Monorepo.shop(Family.PNPM).published("mid@1.0.0")))
                .hasMessageContaining("would get nothing");
        assertThatThrownBy(() -> check(Monorepo.shop(Family.PNPM).published("mid@1.0.0", "leaf@1.0.0", "other@1.0.0")))
                .hasMessageContaining("would gain other@1.0.0");
    }

    @Test
    void catchesAnotherHash() {
        assertThatThrownBy(() -> check(Monorepo.shop(Family.PNPM)
                        .edited("pnpm-lock.yaml", text -> text.replace("sha512-", "sha512-x"))))
                .hasMessageContaining("internal-error");
    }
}
