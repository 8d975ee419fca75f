package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.sqlite.SQLiteDataSource;

/** A file in the state directory, on one connection. */
final class SqliteDatabase implements Database {

  private final Path file;
  private final Connection connection;
  private final Handle handle;
  private final NamedLocks locks = new NamedLocks();
  private Durability setting = Durability.LAZY;
  private boolean closed;

  private SqliteDatabase(Path file, Connection connection) {
    this.file = file;
    this.connection = connection;
    this.handle = Jdbi.open(connection);
  }

  static Path file(Path stateDir) {
    return stateDir.resolve("router.db");
  }

  static SQLiteDataSource source(Path file, boolean readOnly) {
    var source = new SQLiteDataSource();
    // As a URI, or a question mark in the path would begin the options.
    source.setUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri().toASCIIString());
    source.setReadOnly(readOnly);
    source.getConfig().setBusyTimeout(10_000);
    source.getConfig().setGetGeneratedKeys(false);
    return source;
  }

  static int version(Connection connection) throws SQLException {
    try (Statement sql = connection.createStatement();
        ResultSet row = sql.executeQuery("PRAGMA user_version")) {
      return row.next() ? row.getInt(1) : 0;
    }
  }

  static SqliteDatabase open(Path stateDir, Schema schema) {
    Path file = file(stateDir);
    try {
      Files.createDirectories(stateDir);
      Connection connection = source(file, false).getConnection();
      try {
        prepare(connection, file, schema);
        return new SqliteDatabase(file, connection);
      } catch (SQLException | RuntimeException e) {
        connection.close();
        throw e;
      }
    } catch (IOException | SQLException e) {
      throw new StoreException("cannot open " + file + ": " + ErrorMessages.describe(e));
    }
  }

  private static void prepare(Connection connection, Path file, Schema schema) throws SQLException {
    int found = version(connection);
    boolean behind = schema.isAheadOf(found, file.toString());
    try (Statement sql = connection.createStatement()) {
      sql.executeUpdate("PRAGMA synchronous = NORMAL; PRAGMA journal_mode = WAL");
      if (behind) {
        sql.executeUpdate(
            "BEGIN IMMEDIATE; %s PRAGMA user_version = %d; COMMIT"
                .formatted(schema.upgradeFrom(found, "INTEGER PRIMARY KEY"), schema.version()));
      }
    }
  }

  @Override
  public synchronized <T> T read(Function<Handle, T> work) {
    if (closed) {
      throw new StoreException("the router is stopping");
    }
    try {
      return work.apply(handle);
    } catch (JdbiException e) {
      throw failure(requireNonNullElse(e.getCause(), e));
    }
  }

  @Override
  public synchronized <T> T write(Durability durability, Function<Handle, T> work) {
    if (durability != setting) {
      execute("PRAGMA synchronous = " + (durability == Durability.SYNCED ? "FULL" : "NORMAL"));
      setting = durability;
    }
    execute("BEGIN IMMEDIATE");
    try {
      T result = read(work);
      execute("COMMIT");
      return result;
    } catch (RuntimeException | Error e) {
      try {
        execute("ROLLBACK");
      } catch (StoreException undoneAlready) {
        e.addSuppressed(undoneAlready);
      }
      throw e;
    }
  }

  private void execute(String statement) {
    try (Statement sql = connection.createStatement()) {
      sql.executeUpdate(statement);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private StoreException failure(Throwable cause) {
    return new StoreException("cannot use " + file + ": " + ErrorMessages.describe(cause));
  }

  @Override
  public <T> T exclusively(String name, Supplier<T> work) {
    return locks.holding(name, work);
  }

  @Override
  public boolean isShared() {
    return false;
  }

  @Override
  public synchronized void close() {
    closed = true;
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }
}
