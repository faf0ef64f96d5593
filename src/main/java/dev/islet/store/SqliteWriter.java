package dev.islet.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.sqlite.SQLiteConfig.SynchronousMode;

/** Lends SQLite's one writing connection, set to wait for the disk at each commit or not to. */
final class SqliteWriter extends DelegatingDataSource {
    private final SynchronousMode mode;

    SqliteWriter(DataSource pool, SynchronousMode mode) {
        super(pool);
        this.mode = mode;
    }

    @Override
    public Connection getConnection() throws SQLException {
        Connection connection = super.getConnection();
        try (Statement statement = connection.createStatement()) {
            statement.execute("pragma synchronous = " + mode.getValue());
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }
}
