package dev.islet;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.islet.archive.ArtifactFile;
import dev.islet.archive.oci.ImageFacts;
import dev.islet.isolate.ArtifactPlan;
import dev.islet.isolate.Option;
import dev.islet.isolate.Options;
import dev.islet.problem.Code;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual to the code, and its links to their targets. */
class ManualTest {
    private static final Path ERRORS = Path.of("docs/errors.md");

    @Test
    void everyCodeHasOneRowAndEveryRowACode() throws IOException {
        List<String> codes = new ClassFileImporter()
                .importUrl(Code.class.getProtectionDomain().getCodeSource().getLocation()).stream()
                        .filter(type -> type.isEnum() && type.isAssignableTo(Code.class))
                        .map(JavaClass::reflect)
                        .flatMap(type -> Stream.of(type.getEnumConstants()))
                        .map(code -> ((Code) code).id())
                        .distinct()
                        .toList();

        assertThat(codes).contains("lockfile-outdated");
        assertThat(rowNames(Files.readString(ERRORS))).containsExactlyInAnyOrderElementsOf(codes);
    }

    @Test
    void everyCodeHasACauseAndACure() throws IOException {
        assertThat(found("(?m)^(\\| `.*)$", Files.readString(ERRORS)))
                .isNotEmpty()
                .allMatch(row -> row.matches("\\| `[a-z-]+` \\|( \\d{3} \\|)?( [^|]{10,} \\|){2}"));
    }

    @Test
    void theAdviceIsWhatStrictLetsPass() throws IOException, ReflectiveOperationException {
        Field advice = Class.forName("dev.islet.pipeline.WarningPolicy").getDeclaredField("ADVICE");
        advice.setAccessible(true);
        String section = Files.readString(ERRORS).split("\n## Advice\n", -1)[1].split("\n## ", -1)[0];

        assertThat(Set.copyOf(rowNames(section))).isEqualTo(advice.get(null));
    }

    @Test
    void everyOptionHasOneRowAndEveryRowAnOption() throws IOException {
        assertThat(rowNames(Files.readString(Path.of("docs/options.md"))))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Option.values()).map(Option::key).toList());
    }

    @Test
    void everyRelativeLinkAndAnchorResolves() throws IOException {
        List<Path> pages = new ArrayList<>();
        Stream.of("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "conformance/README.md", "examples/README.md")
                .forEach(name -> pages.add(Path.of(name)));
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            docs.filter(path -> path.toString().endsWith(".md")).forEach(pages::add);
        }
        List<String> sound = new ArrayList<>();
        List<String> broken = new ArrayList<>();
        for (Path page : pages) {
            for (String link : found("\\]\\((?![a-z]+:)([^)\\s]+)\\)", prose(page))) {
                (resolves(page, link) ? sound : broken).add(page + ": " + link);
            }
        }

        assertThat(broken).isEmpty();
        assertThat(sound).contains("README.md: docs/errors.md");
    }

    @Test
    void theJavaApiNamesEveryTypeThatItsCallsReturn() throws IOException {
        List<String> returned = Stream.of(
                        Islet.class,
                        Isolation.class,
                        Options.class,
                        ArtifactPlan.class,
                        ImageFacts.class,
                        IsletException.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(method -> method.getGenericReturnType().getTypeName())
                .flatMap(type -> found("dev\\.islet\\.[a-z.]*([\\w$]+)", type).stream())
                .map(name -> name.replace('$', '.'))
                .toList();

        assertThat(returned).contains("ImageFacts.Layer");
        assertThat(found("[`<]([A-Z][\\w.]*)(?=[`>])", prose(Path.of("docs/java-api.md"))))
                .containsAll(returned);
    }

    @Test
    void theQuickStartsTargetIsFoundAndLocked() throws IOException {
        String target = found("\"target\": \"([^\"]+)\"", Files.readString(Path.of("README.md")))
                .get(0);

        try (Isolation site = Islet.at(Path.of(".")).isolate(target, Options.NONE.with(Option.BUILD, "never"))) {
            assertThat(site.plan().files())
                    .extracting(ArtifactFile::path)
                    .contains("app/page.tsx", "packages/tides/src/index.ts", "pnpm-lock.yaml");
        }
    }

    private static boolean resolves(Path page, String link) throws IOException {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
    }

    /** As GitHub makes them from headings. */
    private static List<String> anchors(Path page) throws IOException {
        return found("(?m)^#+ (.*)$", prose(page)).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "");
    }

    private static List<String> rowNames(String text) {
        return found("(?m)^\\| `([\\w-]+)` \\|", text);
    }

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
