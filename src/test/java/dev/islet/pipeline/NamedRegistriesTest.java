package dev.islet.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.net.OutboundPolicy;
import dev.islet.registry.NpmConfig;
import dev.islet.registry.NpmRegistry;
import dev.islet.testing.PrivateRegistry;
import dev.islet.testing.Programs;
import dev.islet.workspace.Family;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** pnpm's own lockfile, for a package that two registries have in one version. */
@Tag("full")
class NamedRegistriesTest extends BuildFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {"namedRegistries:\n  work: %s\n", "registries:\n  %s:\n    prefix: work\n    scopes: ['@work']\n"
            })
    void aPackageComesFromTheRegistryThatItNames(String settings) throws Exception {
        try (PrivateRegistry work = new PrivateRegistry().publish("ms", "2.1.3").publish("@work/leaf", "1.0.0")) {
            String scoped = settings.contains("scopes") ? ", `@work/leaf`: `^1`" : "";
            repo.root("`packageManager`: `pnpm@12.29.0`")
                    .pack(
                            "app",
                            "`main`: `src/index.js`, `dependencies`: {`ms`: `work:^2`" + scoped + "}",
                            "console.log(require('ms'))")
                    .file("pnpm-workspace.yaml", "packages: [packages/*]\n" + settings.formatted(work.url()))
                    .file(".npmrc", work.url().substring("http:".length()) + ":_authToken=" + PrivateRegistry.TOKEN);
            Programs.run(
                    repo.dir(),
                    bench.tools(Family.PNPM, "12.29.0"),
                    "pnpm install --lockfile-only && rm .npmrc && grep ms@work:2.1.3 pnpm-lock.yaml");
            bench.registry = new NpmRegistry(NpmConfig.ofOperator(), OutboundPolicy.open(), work.credentials());

            for (String options : List.of("`install`: true", "`install`: true, `forceNpm`: true")) {
                assertThat(Programs.run(bench.unpack(repo.dir(), "@acme/app", options), Map.of(), "node ."))
                        .isEqualTo("2.1.3");
            }
            try (PreparedArtifact product = bench.produce(repo.dir(), "@acme/app", "")) {
                assertThat(product.plan().contents().dependencies())
                        .anyMatch(node ->
                                node.name().equals("ms") && node.version().equals("2.1.3"));
            }
        }
    }
}
