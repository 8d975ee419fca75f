package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariDataSource;
import io.tarmac4j.model.config.Config;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server that {@code database_url} names, which several routers may share. */
final class PostgresDatabase implements Database {
  private static final Logger LOG = LoggerFactory.getLogger(PostgresDatabase.class);

  /** The URL's {@code currentSchema} may name a schema that does not exist yet. */
  private static final String CREATE_SCHEMA =
      """
      DO $$ BEGIN IF current_schema() IS NULL THEN
        EXECUTE 'CREATE SCHEMA ' || split_part(current_setting('search_path'), ',', 1);
      END IF; END $$;
      """;

  /**
   * Records the version in the table where Tarmac4J 0.1, which used Flyway, reads and writes it.
   */
  private static final String STAMP =
      """
      CREATE TABLE IF NOT EXISTS flyway_schema_history (installed_rank INT, version TEXT,
        description TEXT, type TEXT, script TEXT, installed_by TEXT, execution_time INT,
        success BOOLEAN);
      INSERT INTO flyway_schema_history (installed_rank, version, description, type, script,
          installed_by, execution_time, success)
        SELECT count(*) + 1, '%d', '', 'SQL', '', current_user, 0, true FROM flyway_schema_history;
      """;

  private final Config config;
  private final HikariDataSource pool;
  private final Jdbi jdbi;

  /** A lock's holder also needs a connection for queries, so sharing one pool could deadlock. */
  private final HikariDataSource lockPool;

  private final NamedLocks locks = new NamedLocks();
  private volatile boolean migrated;

  private PostgresDatabase(Config config) {
    this.config = config;
    this.pool = pool(config, "store", 4);
    this.lockPool = pool(config, "locks", 8);
    this.jdbi = Jdbi.create(pool);
  }

  static Database open(Config config) {
    try (Connection connection = PostgresLogin.connect(config)) {
      Schema.CURRENT.isAheadOf(PostgresLogin.version(connection), PostgresLogin.NAME);
    } catch (SQLException e) {
      StoreException failure = PostgresLogin.failure(config, e);
      if (!PostgresLogin.isOutage(e)) {
        throw failure;
      }
      LOG.warn("{}; waiting for it", failure.getMessage());
    }
    return new PostgresDatabase(config);
  }

  private static HikariDataSource pool(Config config, String name, int size) {
    var pool = new HikariDataSource();
    pool.setPoolName(name);
    pool.setJdbcUrl(PostgresLogin.url(config));
    pool.setDataSourceProperties(PostgresLogin.options());
    pool.setMaximumPoolSize(size);
    pool.setMinimumIdle(1);
    pool.setConnectionTimeout(5_000);
    pool.setInitializationFailTimeout(-1);
    // A frozen router loses its locks.
    pool.setConnectionInitSql("SET idle_in_transaction_session_timeout = '30s'");
    return pool;
  }

  private void migrate() throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement sql = connection.createStatement()) {
      connection.setAutoCommit(false);
      lock(connection, "schema");
      int found = PostgresLogin.version(connection);
      if (Schema.CURRENT.isAheadOf(found, PostgresLogin.NAME)) {
        sql.execute(
            CREATE_SCHEMA
                + Schema.CURRENT.upgradeFrom(found, "BIGSERIAL PRIMARY KEY")
                + STAMP.formatted(Schema.CURRENT.version()));
      }
      connection.commit();
    }
    migrated = true;
  }

  @Override
  public <T> T read(Function<Handle, T> work) {
    try {
      if (!migrated) {
        migrate();
      }
      return jdbi.withHandle(work::apply);
    } catch (SQLException e) {
      throw PostgresLogin.failure(config, e);
    } catch (JdbiException e) {
      throw PostgresLogin.failure(config, requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public <T> T write(Durability durability, Function<Handle, T> work) {
    return read(
        handle ->
            handle.inTransaction(
                transaction -> {
                  if (durability == Durability.LAZY) {
                    transaction.execute("SET LOCAL synchronous_commit = off");
                  }
                  return work.apply(transaction);
                }));
  }

  @Override
  public <T> T exclusively(String name, Supplier<T> work) {
    return locks.holding(name, () -> underAdvisoryLock(name, work));
  }

  private <T> T underAdvisoryLock(String name, Supplier<T> work) {
    Connection connection = null;
    try {
      connection = lockPool.getConnection();
      connection.setAutoCommit(false);
      lock(connection, name);
      return work.get();
    } catch (SQLException e) {
      throw PostgresLogin.failure(config, e);
    } finally {
      release(connection);
    }
  }

  /** Takes an advisory lock until the connection's transaction ends. */
  private static void lock(Connection connection, String name) throws SQLException {
    try (PreparedStatement lock =
        connection.prepareStatement("SELECT pg_advisory_xact_lock(hashtextextended(?, 0))")) {
      lock.setString(1, "tarmac " + name);
      lock.execute();
    }
  }

  private static void release(@Nullable Connection connection) {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      LOG.debug("A lock went with its connection: {}", e.getMessage());
    }
  }

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public void close() {
    pool.close();
    lockPool.close();
  }
}
