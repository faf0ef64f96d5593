package dev.islet;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static dev.islet.workspace.Family.BUN;
import static dev.islet.workspace.Family.NPM;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import dev.islet.manager.bun.BunManager;
import dev.islet.workspace.Family;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Code outside {@code manager} asks a {@code PackageManager}, and never which one it is. */
@Tag("full")
class ManagerBoundaryTest {
    private static final ArchRule RULE = noClasses()
            .that()
            .resideOutsideOfPackage("dev.islet.manager..")
            .and()
            .doNotBelongToAnyOf(Family.class)
            .should()
            .accessTargetWhere(describe("a particular Family is meant", ManagerBoundaryTest::picksAFamily))
            .orShould()
            .dependOnClassesThat()
            .resideInAPackage("dev.islet.manager.*..");

    /** A switch compiles to a call of {@code ordinal}. */
    private static boolean picksAFamily(JavaAccess<?> access) {
        return access.getTargetOwner().isEquivalentTo(Family.class)
                && access.getName().matches("[A-Z_0-9]+|ordinal|valueOf");
    }

    @Test
    void onlyTheManagerPackageTellsManagersApart() {
        RULE.check(new ClassFileImporter()
                .importUrl(Family.class.getProtectionDomain().getCodeSource().getLocation()));
    }

    @ParameterizedTest
    @ValueSource(classes = {Compares.class, Switches.class, NamesAClass.class})
    void theRuleCatches(Class<?> offender) {
        assertThat(RULE.evaluate(new ClassFileImporter().importClasses(offender))
                        .hasViolation())
                .isTrue();
    }

    record Compares(Family family) {
        boolean isBun() {
            return family == Family.BUN;
        }
    }

    record Switches(Family family) {
        int rank() {
            return switch (family) {
                case BUN -> 1;
                case NPM -> 2;
                default -> 3;
            };
        }
    }

    record NamesAClass(BunManager manager) {}
}
