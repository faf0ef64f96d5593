package dev.islet.affected;

import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.Archives;
import dev.islet.archive.Format;
import dev.islet.isolate.Monorepo;
import dev.islet.isolate.PlannedArtifact;
import dev.islet.problem.IsletException;
import dev.islet.source.SourceTree;
import dev.islet.workspace.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Over random histories in every lockfile format, no target is called unchanged whose planned files differ. */
@Tag("full")
class AffectedPlansTest {
    private static final int COMMITS = 60;
    private static final List<String> APPS = List.of("a", "b", "c");
    private static final List<String> LIBRARIES = List.of("x", "y", "z");
    private static final List<String> OPTIONS = List.of(
            "'build': 'never'",
            "'build': 'never'",
            "'layout': 'workspace'",
            "'build': 'never', 'includeDevDependencies': true",
            "'build': 'never', 'excludeLockfile': true");
    private static final List<String> CODE = List.of(
            "require('../../shared/util')",
            "require('../../packages/z/extra.js')",
            "require('r0')",
            "require('r3')",
            "require('./setup.config.js')",
            "");

    private Random random;
    private Monorepo repo;

    @ParameterizedTest
    @EnumSource(Family.class)
    void noDifferenceIsMissed(Family family) {
        random = new Random(family.name().hashCode());
        repo = Monorepo.monorepo(family).file("shared/util.js", "").file("packages/z/extra.js", "");
        Stream.concat(APPS.stream(), LIBRARIES.stream()).forEach(this::declare);
        int same = 0;
        int saidSame = 0;
        int different = 0;

        for (int commit = 0; commit < COMMITS; commit++) {
            String text = "// " + commit;
            Change change = Change.of(repo, any -> edit(text));
            String options = pick(OPTIONS);
            for (TargetVerdict verdict : change.verdicts(options, "apps/*")) {
                if (filesOf(change.before(), verdict, options).equals(filesOf(change.after(), verdict, options))) {
                    same++;
                    saidSame += verdict.affected() ? 0 : 1;
                } else {
                    different++;
                    assertThat(verdict.affected())
                            .as(
                                    "%s at commit %d with %s, after %s",
                                    verdict.name(),
                                    commit,
                                    options,
                                    new CommitDiff(change.before(), change.after()).paths())
                            .isTrue();
                }
            }
        }

        assertThat(different).isGreaterThan(COMMITS / 4);
        assertThat(saidSame).as("of %d that are the same", same).isGreaterThan(same * 2 / 3);
    }

    private static String filesOf(SourceTree tree, TargetVerdict target, String options) {
        try {
            return Archives.inputsHash(
                    PlannedArtifact.of(tree, target.folder(), options).plan().files(), Format.TGZ);
        } catch (IsletException e) {
            return e.problem().code();
        }
    }

    private void edit(String text) {
        String name = pick(random.nextBoolean() ? APPS : LIBRARIES);
        int release = random.nextInt(3);
        switch (random.nextInt(12)) {
            case 0, 1, 2 -> declare(name);
            case 3, 4 -> repo.published(release(release), release(release + 1 + random.nextInt(3 - release)));
            case 5 -> repo.rootNeeds("dev:" + release(random.nextInt(4)));
            case 6 -> repo.file(dirOf(name) + "/index.js", pick(CODE) + text);
            case 7 ->
                repo.file(pick(List.of("shared/util.js", "packages/z/extra.js", "README.md", "tsconfig.json")), text);
            case 8 -> repo.link(dirOf(name) + "/linked.js", "../../shared/util.js");
            case 9 -> repo.file(pick(List.of(".gitignore", ".npmrc")), pick(List.of("extra.js", "fund=false", "")));
            case 10 ->
                repo.with("", "{'" + pick(List.of("engines", "scripts", "volta")) + "': {'node': '" + release + "'}}");
            default -> repo.with(dirOf(name), "{'scripts': {'start': 'r" + release + " index.js'}}");
        }
    }

    private void declare(String name) {
        List<String> needs = new ArrayList<>();
        IntStream.range(0, 4).filter(i -> random.nextInt(3) == 0).forEach(i -> needs.add(perhapsDev(release(i))));
        LIBRARIES.stream()
                .filter(library -> library.compareTo(name) > 0 && random.nextInt(3) == 0)
                .forEach(library -> needs.add(perhapsDev(library)));
        String[] all = needs.toArray(String[]::new);
        (APPS.contains(name) ? repo.app(name, all) : repo.library(name, all))
                .file(dirOf(name) + "/index.js", pick(CODE))
                .file(dirOf(name) + "/setup.config.js", "require('r1')");
    }

    private String perhapsDev(String dependency) {
        return random.nextInt(3) == 0 ? "dev:" + dependency : dependency;
    }

    private String release(int number) {
        return "r" + number + "@" + (1 + random.nextInt(2)) + ".0.0";
    }

    private static String dirOf(String name) {
        return (APPS.contains(name) ? "apps/" : "packages/") + name;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
