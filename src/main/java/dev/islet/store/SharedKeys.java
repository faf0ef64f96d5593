package dev.islet.store;

import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.security.crypto.keygen.KeyGenerators;
import org.springframework.stereotype.Component;

/** Random keys that are made on first use and are the same on every node. */
@Component
public final class SharedKeys {

    private final Map<String, String> known = new ConcurrentHashMap<>();
    private final Database database;

    SharedKeys(Database database) {
        this.database = database;
    }

    public byte[] key(String name) {
        return HexFormat.of().parseHex(known.computeIfAbsent(name, this::load));
    }

    private String load(String name) {
        String fresh = HexFormat.of().formatHex(KeyGenerators.secureRandom(32).generateKey());
        database.update("insert into secret (name, value) values (?, ?) on conflict do nothing", name, fresh);
        return database.value(String.class, "select value from secret where name = ?", name)
                .orElseThrow();
    }
}
