package dev.islet.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.job.PackageLister;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetPatternsTest {
    private static final List<PackageLister.Package> SHOP = List.of(
            at(".", "@shop/root"),
            at("apps/api", "@shop/api"),
            at("apps/docs", "docs"),
            at("apps/web", "@shop/web"),
            at("apps/web/e2e", "web-e2e"),
            at("cli", "@tools/cli"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            apps/*                        | apps/api apps/docs apps/web
            ./apps/*/                     | apps/api apps/docs apps/web
            apps\\*                       | apps/api apps/docs apps/web
            apps/*/package.json           | apps/api apps/docs apps/web
            apps/**                       | apps/api apps/docs apps/web apps/web/e2e
            apps/{web,api}                | apps/api apps/web
            apps/!(docs)                  | apps/api apps/web
            @shop/*                       | apps/api apps/web
            ./*                           | ./cli
            ** !apps/**                   | ./cli
            !docs apps/*                  | apps/api apps/web
            apps/* !@shop/*               | apps/docs
            apps/* !./apps/web/ !gone     | apps/api apps/docs
            apps/* @shop/*                | apps/api apps/docs apps/web
            apps/* @shop/api ./apps/docs/ | @shop/api ./apps/docs/ apps/web
            apps/* !apps/* docs gone      | docs gone
            """)
    void givesEachPackageOnce(String items, String targets) {
        TargetPatterns patterns = new TargetPatterns(List.of(items.split(" ")));
        patterns.requireUsable();

        assertThat(patterns.expand(SHOP).targets()).containsExactly(targets.split(" "));
    }

    @Test
    void theRootCountsOnlyWhereItIsTheOnePackage() {
        assertThat(new TargetPatterns(List.of("**")).expand(SHOP.subList(0, 1)).targets())
                .containsExactly(".");
    }

    @Test
    void saysWhichGlobsGaveNothing() {
        assertThat(new TargetPatterns(List.of("app/*", "@tools/*", "!cli", "apps/*"))
                        .expand(SHOP)
                        .remarks())
                .containsExactly(
                        "\"app/*\" matches no package of this commit.",
                        "\"@tools/*\" matches only packages that are left out with \"!\".",
                        "Its packages are in apps/api, apps/docs, apps/web, apps/web/e2e, cli.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"apps/[tenant]", "apps/(shop)", "apps/{name}", "@shop/api", "!stored-long-ago"})
    void anOddNameIsStillAPlainTarget(String target) {
        TargetPatterns patterns = new TargetPatterns(List.of(target));

        assertThat(patterns.needsPackages()).isFalse();
        assertThat(patterns.plain()).containsExactly(target);
    }

    @Test
    void aGlobWithTooManyAlternativesIsRefused() {
        assertThatThrownBy(new TargetPatterns(List.of("{a,b}".repeat(9)))::requireUsable)
                .hasMessageContaining("in targets", "too many alternatives");
    }

    private static PackageLister.Package at(String path, String name) {
        return new PackageLister.Package(name, "1.0.0", path, ".", "npm", List.of());
    }
}
