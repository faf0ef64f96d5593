package dev.islet.store;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.islet.problem.IsletException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionTemplate;
import org.sqlite.SQLiteConfig;

/**
 * SQLite or PostgreSQL, migrated and pooled. SQLite has one writer at a time and makes the others sleep and try again,
 * so its writes queue for a single connection instead, and its reads have a pool of their own.
 */
public final class Database implements AutoCloseable {
    private static final String POSTGRESQL = "jdbc:postgresql:";
    private static final int SQLITE_READERS = 6;

    @SuppressWarnings("ThreadLocalUsage") // A transaction belongs to one database, and a process may open several.
    private final ThreadLocal<List<Runnable>> afterCommit = new ThreadLocal<>();

    private final HikariDataSource writers;
    private final HikariDataSource readers;
    private final DataSource durable;
    private final DataSource relaxed;
    private final JdbcClient writes;
    private final JdbcClient repeatableWrites;
    private final JdbcClient reads;
    private final TransactionTemplate transactions;

    private Database(HikariDataSource writers, HikariDataSource readers) {
        this.writers = writers;
        this.readers = readers;
        this.durable = isShared() ? writers : new SqliteWriter(writers, SQLiteConfig.SynchronousMode.FULL);
        this.relaxed = isShared() ? writers : new SqliteWriter(writers, SQLiteConfig.SynchronousMode.NORMAL);
        this.writes = JdbcClient.create(durable);
        this.repeatableWrites = JdbcClient.create(relaxed);
        this.reads = JdbcClient.create(readers);
        this.transactions = new TransactionTemplate(new JdbcTransactionManager(durable));
    }

    static Database open(DatabaseSettings settings, DataDir dataDir) {
        Database database = settings.url().isBlank() ? sqlite(dataDir) : postgres(settings);
        try {
            // A migration may take longer than the pool's connections allow.
            (database.isShared()
                            ? Flyway.configure()
                                    .dataSource(settings.url().strip(), settings.username(), settings.password())
                            : Flyway.configure().dataSource(database.writers))
                    .load()
                    .migrate();
            return database;
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    private static Database sqlite(DataDir dataDir) {
        SQLiteConfig sqlite = new SQLiteConfig();
        sqlite.setJournalMode(SQLiteConfig.JournalMode.WAL);
        sqlite.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        sqlite.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
        sqlite.setBusyTimeout(10_000);
        sqlite.setJournalSizeLimit(16 << 20);
        sqlite.enforceForeignKeys(true);
        sqlite.setGetGeneratedKeys(false);
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:sqlite:" + dataDir.database().toUri());
        config.setDataSourceProperties(sqlite.toProperties());
        return new Database(pool(config, "writer", 1), pool(config, "readers", SQLITE_READERS));
    }

    private static Database postgres(DatabaseSettings settings) {
        String url = settings.url().strip();
        if (!url.startsWith(POSTGRESQL)) {
            throw new IsletException(StoreCode.DATABASE_UNAVAILABLE, "islet.database.url is no PostgreSQL JDBC URL.")
                    .withHint("Write it as jdbc:postgresql://HOST:5432/DATABASE, or leave it out to use SQLite.");
        }
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url);
        config.setUsername(settings.username());
        config.setPassword(settings.password());
        config.setConnectionTimeout(5_000);
        config.setValidationTimeout(2_000);
        // A frozen node must not keep its locks, nor those who wait for them their connections.
        config.setConnectionInitSql("set idle_in_transaction_session_timeout = '5s'; set lock_timeout = '8s'");
        // A server that vanishes without closing its sockets must not hold a worker for ever.
        config.addDataSourceProperty("socketTimeout", "60");
        config.addDataSourceProperty("tcpKeepAlive", "true");
        try {
            HikariDataSource pool = pool(config, "postgres", settings.connections());
            return new Database(pool, pool);
        } catch (RuntimeException e) {
            throw new IsletException(StoreCode.DATABASE_UNAVAILABLE, "Islet can't reach PostgreSQL. " + e.getMessage())
                    .withHint("Check islet.database.url, .username and .password.");
        }
    }

    private static HikariDataSource pool(HikariConfig shared, String name, int size) {
        HikariConfig config = new HikariConfig();
        shared.copyStateTo(config);
        config.setPoolName(name);
        config.setMaximumPoolSize(size);
        return new HikariDataSource(config);
    }

    /** Whether other nodes may use it too. */
    public boolean isShared() {
        return writers.getJdbcUrl().startsWith(POSTGRESQL);
    }

    /** Inside a transaction, queries see what it has written. */
    JdbcClient reads() {
        return afterCommit.get() == null ? reads : writes;
    }

    public JdbcClient writes() {
        return writes;
    }

    /** The one value that a query selects, if it finds a row. */
    public <T> Optional<T> value(Class<T> type, String sql, Object... parameters) {
        return reads().sql(sql).params(parameters).query(type).optional();
    }

    public <T> List<T> rows(RowMapper<T> mapper, String sql, Object... parameters) {
        return reads().sql(sql).params(parameters).query(mapper).list();
    }

    /** The one row that a query selects, if it finds one. */
    public <T> Optional<T> row(RowMapper<T> mapper, String sql, Object... parameters) {
        return reads().sql(sql).params(parameters).query(mapper).optional();
    }

    /** The one column that a query selects. */
    public List<String> texts(String sql, Object... parameters) {
        return rows((row, index) -> row.getString(1), sql, parameters);
    }

    /** Returns the number of rows that the statement changed. */
    public int update(String sql, Object... parameters) {
        return writes.sql(sql).params(parameters).update();
    }

    /**
     * For single statements, outside any transaction, that a power cut may undo at no more cost than doing them again.
     * SQLite then doesn't wait for the disk; the next durable commit covers them.
     */
    public JdbcClient repeatableWrites() {
        return repeatableWrites;
    }

    /** Takes part in the calling thread's transaction. Outside one, picks and heartbeats are repeatable writes. */
    public DataSource forScheduler() {
        return new TransactionAwareDataSourceProxy(durable) {
            @Override
            public Connection getConnection() throws SQLException {
                return afterCommit.get() == null ? relaxed.getConnection() : super.getConnection();
            }
        };
    }

    /** Runs the work in a transaction, or in the one that this thread has begun. */
    public <T> T transaction(Supplier<T> work) {
        if (afterCommit.get() != null) {
            return work.get();
        }
        List<Runnable> actions = new ArrayList<>();
        afterCommit.set(actions);
        T result;
        try {
            result = requireNonNull(transactions.execute(status -> work.get()));
        } catch (TransactionSystemException e) {
            // After a full disk or a lost connection the rollback fails too, and would hide the cause.
            throw e.getApplicationException() instanceof RuntimeException cause ? cause : e;
        } finally {
            afterCommit.remove();
        }
        actions.forEach(Runnable::run);
        return result;
    }

    public void atomically(Runnable work) {
        transaction(() -> {
            work.run();
            return true;
        });
    }

    /** Runs the action once this thread's transaction has committed and let go of its connection; without one, now. */
    public void afterCommit(Runnable action) {
        List<Runnable> actions = afterCommit.get();
        if (actions == null) {
            action.run();
        } else {
            actions.add(action);
        }
    }

    /** A PostgreSQL connection outside the pool, for one who keeps it. */
    Connection connect() throws SQLException {
        return DriverManager.getConnection(writers.getJdbcUrl(), writers.getUsername(), writers.getPassword());
    }

    @Override
    public void close() {
        readers.close();
        writers.close();
    }
}
