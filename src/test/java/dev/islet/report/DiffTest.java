package dev.islet.report;

import static dev.islet.report.ArtifactDiff.Change.ADDED;
import static dev.islet.report.ArtifactDiff.Change.CHANGED;
import static dev.islet.report.ArtifactDiff.Change.REMOVED;
import static dev.islet.report.Sample.integrity;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.source.Entry;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiffTest {
    private static ArtifactDiff diff(Sample before, Sample after) {
        return ArtifactDiff.between(before.inventory(), after.inventory());
    }

    @Test
    void filesDifferByContentOrExecuteBit() {
        ArtifactDiff diff = diff(
                Sample.of()
                        .file("same", "1")
                        .file("gone", "12")
                        .file("edited", "a")
                        .file("run", "x"),
                Sample.of()
                        .file("same", "1")
                        .file("new", "12345")
                        .file("edited", "b")
                        .file("run", Entry.Kind.EXECUTABLE, "x"));

        assertThat(diff.files())
                .containsExactly(
                        new ArtifactDiff.FileChange("edited", CHANGED, 1L, 1L),
                        new ArtifactDiff.FileChange("gone", REMOVED, 2L, null),
                        new ArtifactDiff.FileChange("new", ADDED, null, 5L),
                        new ArtifactDiff.FileChange("run", CHANGED, 1L, 1L));
        assertThat(diff.sizeChange()).isEqualTo(3);
    }

    @Test
    void dependenciesDifferByTheirSetsOfVersions() {
        ArtifactDiff diff = diff(
                Sample.of("app > gone@1", "app > x@1", "gone@1 > x@2", "app > moved@1#here"),
                Sample.of("app > core", "app > x@2", "core > moved@1#there"));

        assertThat(diff.dependencies())
                .containsExactly(
                        new ArtifactDiff.DependencyChange("core", ADDED, true, List.of(), List.of("1.0.0"), false),
                        new ArtifactDiff.DependencyChange("gone", REMOVED, false, List.of("1"), List.of(), false),
                        new ArtifactDiff.DependencyChange("x", CHANGED, false, List.of("1", "2"), List.of("2"), false));
    }

    @Test
    void otherCodeUnderTheSameVersionIsAChange() {
        ArtifactDiff diff = diff(
                Sample.of("app > fork@1", "app > x@1")
                        .from("fork@1", "git", "git+https://git.example.com/f#a", "")
                        .from("x@1", "registry", "", integrity("sha512", 64, 1)),
                Sample.of("app > fork@1", "app > x@1")
                        .from("fork@1", "git", "git+https://git.example.com/f#b", "")
                        .from("x@1", "registry", "", integrity("sha512", 64, 2)));

        assertThat(diff.dependencies().get(0).after()).containsExactly("1 git+https://git.example.com/f#b");
        assertThat(diff.dependencies().get(1).hashChanged()).isTrue();
    }

    @Test
    void anotherMirrorOrHashAlgorithmIsNone() {
        ArtifactDiff diff = diff(
                Sample.of("app > x@1")
                        .from("x@1", "registry", "https://one.example.com/x.tgz", integrity("sha1", 20, 1)),
                Sample.of("app > x@1")
                        .from("x@1", "registry", "https://two.example.com/x.tgz", integrity("sha512", 64, 2)));

        assertThat(diff.dependencies()).isEmpty();
    }
}
