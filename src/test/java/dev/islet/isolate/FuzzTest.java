package dev.islet.isolate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.document.Syntax;
import dev.islet.manager.pnpm.DependencyPath;
import dev.islet.manager.yarn.YarnSyntax;
import dev.islet.pack.Glob;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.testing.Mutations;
import dev.islet.workspace.Family;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Mutated input ends in a result or a coded error. Any other exception fails the property. */
class FuzzTest {
    private static final Syntax SYNTAX = Syntax.of("fuzzed", CoreCode.LOCKFILE_INVALID);

    private static String outcome(Supplier<?> attempt) {
        try {
            return attempt.get() == null ? "nothing" : "result";
        } catch (IsletException e) {
            assertThat(e.problem().hint()).isNotBlank();
            return "coded error";
        }
    }

    @Property(tries = 2500, seed = "1")
    void lockfiles(@ForAll Family family, @ForAll long seed, @ForAll boolean forceNpm) {
        Monorepo repo = Monorepo.shop(family).edited(family.lockfile(), text -> Mutations.of(text, seed));

        assertThat(outcome(() -> repo.isolate("api", "'forceNpm': " + forceNpm)))
                .isIn("result", "coded error");
    }

    @Property(tries = 1000, seed = "2")
    void manifests(@ForAll Family family, @ForAll long seed, @ForAll boolean root) {
        Monorepo repo = Monorepo.shop(family)
                .with(
                        "",
                        "{'overrides': {'leaf@3': {'.': '3.0.0'}}, 'resolutions': {'x/**/y': '1'}, 'scripts': {'postinstall': 'patch-package'}}")
                .with(
                        "apps/api",
                        "{'files': ['lib', '!x'], 'bin': {'a': 'b'}, 'exports': {'.': ['./index.js']}, 'scripts': {'postinstall': 'npm run a', 'a': 'x=1 b'}}")
                .edited(root ? "package.json" : "apps/api/package.json", text -> Mutations.of(text, seed));

        assertThat(outcome(() -> repo.isolate("apps/api"))).isIn("result", "coded error");
    }

    @Property(tries = 3000, seed = "3")
    void yarnSyntax(@ForAll long seed) {
        String text =
                "# c\n\"@a/b@^1\", c@2:\n  version \"1.0\\\"0\"\n  uid \"\"\n  flag true\n  dependencies:\n    \"@x/y\" \"^1\" # c\n";

        assertThat(outcome(() -> YarnSyntax.parse(Mutations.of(text, seed), SYNTAX)))
                .isIn("result", "coded error");
    }

    @Property(tries = 3000, seed = "4")
    void pnpmDependencyPaths(@ForAll long seed, @ForAll boolean version6) {
        String text = Mutations.of("/@a/b@1.0.0(patch_hash=abc)(c@2.0.0(d@file:x/y))(@e/f@3.0.0)", seed);
        DependencyPath path = DependencyPath.parse(text);

        assertThat(path.base() + path.suffix()).isEqualTo(text);
        assertThat(text).contains(path.patchHash(), path.release().name());
        assertThat(DependencyPath.of("name", text, version6)).endsWith(text);
    }

    @Property(tries = 3000, seed = "5")
    void globs(@ForAll long seed) {
        String pattern = Mutations.of("{apps,p{a,b}}/**/[!a-c]?*.+(js|!(x|y)z)/\\*/@(a|*(b))", seed);

        assertThat(outcome(() -> Glob.compile(pattern).matches("apps/a/b/dx.js/*/" + "b".repeat(40))))
                .isIn("result", "coded error");
    }
}
