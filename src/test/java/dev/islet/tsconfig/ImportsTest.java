package dev.islet.tsconfig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.islet.document.ContentCache;
import dev.islet.document.Documents;
import dev.islet.javascript.ImportedNames;
import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import dev.islet.problem.Limits;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import dev.islet.source.SourceTree;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;

class ImportsTest {
    private final MemoryTree tree = new MemoryTree();
    private final ContentCache cache = ContentCache.ofBytes(1 << 20);

    @Test
    void aLatin1ByteHidesNoImport() {
        tree.put("a.ts", Entry.Kind.FILE, "// © Müller\nimport 'core';".getBytes(ISO_8859_1));

        assertThat(ImportedNames.of(documents(tree), tree.find("a.ts").orElseThrow()))
                .containsExactly("core");
    }

    @Test
    void aFailedReadIsPassedOnAndNotRemembered() {
        tree.put("a.ts", "import 'core';");
        Entry file = new Entry("a.ts", Entry.Kind.FILE, "id");
        IsletException failure = new IsletException(CoreCode.SUBMODULE_UNAVAILABLE, "The host is down.");
        SourceTree failing = (SourceTree) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {SourceTree.class}, (self, method, arguments) -> {
                    throw failure;
                });

        assertThatThrownBy(() -> ImportedNames.of(documents(failing), file)).isSameAs(failure);
        assertThat(ImportedNames.of(documents(tree), file)).containsExactly("core");
    }

    private Documents documents(SourceTree source) {
        return new Documents(source, Limits.DEFAULT, cache);
    }
}
