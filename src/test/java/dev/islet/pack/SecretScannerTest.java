package dev.islet.pack;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.islet.archive.ArtifactFile;
import dev.islet.archive.Content;
import dev.islet.document.ContentCache;
import dev.islet.source.Entry;
import dev.islet.source.MemoryTree;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, {@code ~} is a line break and {@code @40@} is forty random characters, so that no key is committed. */
class SecretScannerTest {
    private static final String ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ234567";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            shop-3f2a9c.json  | {"private_key":"-----BEGIN PRIVATE KEY-----\\n@64@\\n"}    | a private key
            deploy            | -----BEGIN OPENSSH PRIVATE KEY-----~@70@                  | a private key
            old.pem           | -----BEGIN RSA PRIVATE KEY-----~Proc-Type: 4,ENCRYPTED~~@64@ | a private key
            backup.asc        | -----BEGIN PGP PRIVATE KEY BLOCK-----~~@64@               | a private key
            src/sign.ts       | key = '-----BEGIN EC PRIVATE KEY-----\\n' +~  '@64@'       | a private key
            src/pay.js        | stripe('sk_live_@24@')                                    | a Stripe key
            README.md         | Use ghp_@36@                                              | a GitHub token
            .env.example      | AWS_ACCESS_KEY_ID=AKIA@16@                                | an AWS access key
            db.js             | connect('mongodb://app:7@15@@db.shop.test/x')             | a URL with a password
            .aws/credentials  | [default]~aws_secret_access_key = hunter2                 | a secret in aws_secret_access_key
            prod.env          | PORT=80~DB_PASSWORD=902211                                | a secret in DB_PASSWORD
            .envrc            | export API_TOKEN="hunter2"                                | a secret in API_TOKEN
            .env.yaml         | DB_PASSWORD: hunter2                                      | a secret in DB_PASSWORD
            .env              | STRIPE_KEY=made-up                                        | a secret in STRIPE_KEY
            .dev.vars         | DATABASE_URL=postgres://app:hunter2@db/app                | a URL with a password
            secrets.json      | {"smtp":{"password":"hunter2"}}                           | a secret in password
            config/prod.yml   | oauth:~  clientSecret: 7@31@                              | a secret in clientSecret
            release.jks       | anything                                                  | keys or passwords
            """)
    void finds(String path, String text, String what) {
        assertThat(scan(path, text)).contains(what);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            .env.example      | DB_PASSWORD=hunter2~DATABASE_URL=postgres://app:app@localhost/app
            sample.env        | STRIPE_KEY=sk_live_xxxxxxxxxxxxxxxxxxxxxxxx
            .env              | TOKEN_TTL=3600~API_KEY=~SECRET=${SECRET}~# PASSWORD=old~USE_TOKEN=true~TLS_KEY=./tls.key
            .env.production   | NEXT_PUBLIC_MAPS_KEY=@39@~SUPABASE_ANON_KEY=@39@~SORT_KEY=name~JWT_SECRET=changeme
            .env.d.ts         | interface Env { API_TOKEN: string }
            id_ed25519.pub    | ssh-ed25519 @68@ me@example.com
            public.pem        | -----BEGIN PUBLIC KEY-----~@64@~-----END PUBLIC KEY-----
            pem.js            | if (pem.startsWith('-----BEGIN PRIVATE KEY-----')) password = input.password
            README.md         | -----BEGIN PRIVATE KEY-----~MIIE...~-----END PRIVATE KEY----- AKIAIOSFODNN7EXAMPLE
            sa.example.json   | {"private_key":"-----BEGIN PRIVATE KEY-----\\nMIIE"}
            en.json           | {"password":"Password","resetToken":"auth_reset_token_label"}
            firebase-web.json | {"apiKey":"AIza7@34@"}
            package-lock.json | {"registry-auth-token":"^5.0.2","integrity":"sha512-@86@=="}
            compose.yaml      | POSTGRES_PASSWORD: postgres~URL: postgres://app:s3cr3t-w0rd@localhost/app
            """)
    void passesOver(String path, String text) {
        assertThat(scan(path, text)).isEmpty();
    }

    @Test
    void findsARealKeyDeepInABundle() throws GeneralSecurityException {
        byte[] key = KeyPairGenerator.getInstance("Ed25519")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        String pem = "-----BEGIN PRIVATE KEY-----\\n" + Base64.getEncoder().encodeToString(key);

        assertThat(scan("dist/main.js", "a();".repeat(100_000) + pem)).contains("a private key");
    }

    @Test
    void readsAFileAsWindowsSavesIt() {
        Content content = new Content.Written("A=1\r\nDB_PASSWORD=hunter2\r\n".getBytes(UTF_16));

        assertThat(SecretScanner.find(new ArtifactFile(".env", Entry.Kind.FILE, content), ContentCache.NONE))
                .contains("a secret in DB_PASSWORD");
    }

    @Test
    void aBlobIsReadOnceAndJudgedAnewUnderAnotherKindOfName() {
        ContentCache cache = ContentCache.ofBytes(1 << 20);
        MemoryTree tree = new MemoryTree();
        tree.put("blob", "DB_PASSWORD=hunter2");
        Entry blob = new Entry("blob", Entry.Kind.FILE, "id");
        Content unreadable = new Content.Copied(new MemoryTree(), blob, 19);

        assertThat(SecretScanner.find(ArtifactFile.copy(".env.example", tree, blob), cache))
                .isEmpty();
        assertThat(SecretScanner.find(ArtifactFile.copy(".env", tree, blob), cache))
                .isPresent();
        assertThat(SecretScanner.find(new ArtifactFile("prod.env", Entry.Kind.FILE, unreadable), cache))
                .isPresent();
    }

    private static Optional<String> scan(String path, String text) {
        Random random = new Random(1);
        String filled = Pattern.compile("@(\\d+)@")
                .matcher(text.replace('~', '\n'))
                .replaceAll(match -> random.ints(Integer.parseInt(match.group(1)), 0, ALPHABET.length())
                        .collect(
                                StringBuilder::new, (word, i) -> word.append(ALPHABET.charAt(i)), StringBuilder::append)
                        .toString());
        return SecretScanner.find(ArtifactFile.text(path, filled), ContentCache.NONE);
    }
}
