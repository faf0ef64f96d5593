package dev.islet;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.islet.archive.Archives;
import dev.islet.isolate.plan.Isolator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("full")
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importUrl(Isolator.class.getProtectionDomain().getCodeSource().getLocation());
    private static final String[] CORE = packages(
            "spec affected inputs isolate platform report app script javascript manager workspace lockfile pack tsconfig archive document source problem");
    private static final String[] ADAPTERS = packages("git build action task runnable image registry net");

    private static String[] packages(String names) {
        return Stream.of(names.split(" "))
                .map(name -> "dev.islet." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void importsPointDownOnly() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("entry")
                .definedBy(Stream.concat(
                                Stream.of("dev.islet", "gg.jte.generated.."),
                                Stream.of(packages("cli server api portal hook")))
                        .toArray(String[]::new))
                .layer("service")
                .definedBy(packages("job store access"))
                .layer("pipeline")
                .definedBy(packages("pipeline"))
                .layer("adapters")
                .definedBy(ADAPTERS)
                .layer("core")
                .definedBy(CORE)
                .whereLayer("entry")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("service")
                .mayOnlyBeAccessedByLayers("entry")
                .whereLayer("pipeline")
                .mayOnlyBeAccessedByLayers("entry", "service")
                .whereLayer("adapters")
                .mayOnlyBeAccessedByLayers("entry", "service", "pipeline")
                .ensureAllClassesAreContainedInArchitecture()
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.islet.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noTwoPackagesOfTheMiddleImportEachOtherAtAnyDepth() {
        JavaClasses middle = CLASSES.that(JavaClass.Predicates.resideInAnyPackage(
                packages("pipeline spec action task runnable image inputs affected app script javascript isolate")));

        slices().matching("dev.islet.(**)").should().beFreeOfCycles().check(middle);
    }

    @Test
    void onlyTheSandboxExecutesTheProcessesOfAJob() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("pipeline action task runnable image"))
                .and()
                .resideOutsideOfPackage("dev.islet.action.sandbox")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.lang\\.Process.*|dev\\.islet\\.action\\.sandbox\\..*")
                .check(CLASSES);
    }

    @Test
    void noFileNameIsUsedTwice() {
        assertThat(CLASSES.stream()
                        .filter(type ->
                                type.isTopLevelClass() && type.getPackageName().startsWith("dev.islet"))
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .contains("Pipeline")
                .doesNotHaveDuplicates();
    }

    @Test
    void archivesAreWrittenThroughThePipelineAlone() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.islet.pipeline", "dev.islet.archive..")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "Archives.write",
                        call -> call.getTargetOwner().isEquivalentTo(Archives.class)
                                && call.getName().equals("write")))
                .check(CLASSES);
    }

    @Test
    void theCoreIsPlainJava() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..",
                        "org.eclipse.jgit..",
                        "java.sql..",
                        "javax.sql..",
                        "java.net.http..",
                        "jakarta..")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.lang\\.Process.*|java\\.net\\.(.*Socket|.*URLConnection|InetAddress)")
                .check(CLASSES);
    }

    @Test
    void adaptersWorkWithoutSpring() {
        noClasses()
                .that()
                .resideInAnyPackage(ADAPTERS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..")
                .check(CLASSES);
    }
}
