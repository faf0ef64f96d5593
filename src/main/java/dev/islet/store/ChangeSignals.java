package dev.islet.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Wakes those who wait for a change in the database: directly on this node, and by PostgreSQL's NOTIFY on the others.
 * A signal carries no data and may come for no reason, so a listener looks at the database itself.
 */
@Component
public final class ChangeSignals implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeSignals.class);
    private static final int LISTEN_MILLIS = 5_000;

    /** Ends the listening. */
    public interface Subscription extends AutoCloseable {
        @Override
        void close();
    }

    private final Map<String, Set<Runnable>> listeners = new ConcurrentHashMap<>();
    private final String ownPrefix = UUID.randomUUID() + " ";
    private final Database database;
    private volatile boolean closed;

    ChangeSignals(Database database) {
        this.database = database;
        if (database.isShared()) {
            Thread thread = new Thread(this::listenUntilClosed, "signals");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** The listener runs on the thread that signals, so it must be brief. */
    public Subscription subscribe(String topic, Runnable listener) {
        listeners.compute(topic, (key, known) -> {
            Set<Runnable> set = known == null ? ConcurrentHashMap.newKeySet() : known;
            set.add(listener);
            return set;
        });
        return () -> listeners.computeIfPresent(topic, (key, set) -> {
            set.remove(listener);
            return set.isEmpty() ? null : set;
        });
    }

    /** Signals when the calling thread's transaction has committed. */
    public void publish(String topic) {
        if (database.isShared()) {
            database.value(Integer.class, "select 1 from pg_notify('islet', ?)", ownPrefix + topic);
        }
        database.afterCommit(() -> wake(topic));
    }

    /** Wakes every listener on this node. */
    public void wakeAll() {
        listeners.keySet().forEach(this::wake);
    }

    private void wake(String topic) {
        for (Runnable listener : listeners.getOrDefault(topic, Set.of())) {
            try {
                listener.run();
            } catch (RuntimeException e) {
                LOG.warn("A listener on {} failed: {}", topic, e.toString());
            }
        }
    }

    private void listenUntilClosed() {
        while (!closed) {
            try (Connection connection = database.connect();
                    Statement statement = connection.createStatement()) {
                statement.execute("listen islet");
                wakeAll(); // Signals were missed while there was no connection.
                relay(connection);
            } catch (SQLException e) {
                LOG.debug("No signals from other nodes for now", e);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
            }
        }
    }

    private void relay(Connection connection) throws SQLException {
        while (!closed) {
            PGNotification[] received = connection.unwrap(PGConnection.class).getNotifications(LISTEN_MILLIS);
            if (received.length == 0 && !connection.isValid(LISTEN_MILLIS / 1000)) {
                return;
            }
            for (PGNotification notification : received) {
                String payload = notification.getParameter();
                if (!payload.startsWith(ownPrefix)) {
                    wake(payload.substring(payload.indexOf(' ') + 1));
                }
            }
        }
    }

    @Override
    public void close() {
        closed = true;
    }
}
