package dev.islet.pack;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.ContentCache;
import dev.islet.document.Text;
import dev.islet.source.Entry;
import dev.islet.source.RepoPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Spots shipped files that hold secrets. Content decides, and a file's name says how much proof it takes. */
public final class SecretScanner {
    private static final int LONGEST_READ = 1 << 20;
    private static final int ENTRY_BYTES = 200;
    private static final Pattern KEY_STORE =
            Pattern.compile(".*\\.(p12|pfx|jks|keystore)|\\.(netrc|git-credentials|pgpass)");
    private static final Pattern CODE_OR_PROSE = Pattern.compile(
            "[cm]?[jt]sx?|map|vue|svelte|astro|html?|s?css|svg|mdx?|rst|snap|lock|py|rb|go|rs|java|c|cc|h|graphql|sql");
    private static final Pattern CREDENTIALS = Pattern.compile(
            "\\.?(credentials|secrets?)(\\.[\\w-]+)?\\.(json|ya?ml|toml|ini|properties)|\\.?(credentials|secrets)|\\.(s3cfg|boto|pypirc)");

    private enum Role {
        /** Code, prose and templates, which are full of made-up secrets. */
        SOURCE,
        DATA,
        /** Made to hold secrets. */
        VARIABLES
    }

    private record Key(String id, Role role) {}

    private SecretScanner() {}

    /** What the file seems to hold, such as "a private key"; never the secret itself. */
    public static Optional<String> find(ArtifactFile file, ContentCache cache) {
        if (file.kind() == Entry.Kind.SYMLINK) {
            return Optional.empty();
        }
        String name = RepoPaths.name(file.path()).toLowerCase(Locale.ROOT);
        Role role = roleOf(name);
        if (role != Role.SOURCE && KEY_STORE.matcher(name).matches()) {
            return Optional.of("keys or passwords");
        }
        Content content = file.content();
        String id = content instanceof Content.Copied copied ? copied.entry().id() : content.id();
        return cache.get(id == null ? null : new Key(id, role), () -> scan(content, role), found -> ENTRY_BYTES);
    }

    private static Role roleOf(String name) {
        if (CODE_OR_PROSE.matcher(name.substring(name.lastIndexOf('.') + 1)).matches() || EnvFiles.isTemplate(name)) {
            return Role.SOURCE;
        }
        return EnvFiles.isEnvFile(name) || CREDENTIALS.matcher(name).matches() ? Role.VARIABLES : Role.DATA;
    }

    private static Optional<String> scan(Content content, Role role) {
        String text;
        try (InputStream in = content.open()) {
            text = Text.decodeLoosely(in.readNBytes(LONGEST_READ));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.indexOf('\0') >= 0
                ? Optional.empty()
                : SecretPatterns.unmistakable(text).or(() -> switch (role) {
                    case SOURCE -> Optional.empty();
                    case DATA -> SecretPatterns.inData(text);
                    case VARIABLES -> SecretPatterns.inVariables(text);
                });
    }
}
