package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNull;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.queue.state.QueueState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/** Looks at the database from outside a router, creating and changing nothing. */
public final class DatabaseInspector {
  private final Config config;
  private final Path file;
  private final boolean postgres;

  public DatabaseInspector(Config config, Path stateDir) {
    this.config = config;
    this.file = SqliteDatabase.file(stateDir);
    this.postgres = config.find(Keys.DATABASE_URL).isPresent();
  }

  /** Describes the database in a line, or throws a {@link StoreException} that says what to fix. */
  public String check() {
    if (isAbsent()) {
      Path existing = file.toAbsolutePath();
      while (!Files.exists(existing)) {
        existing = requireNonNull(existing.getParent());
      }
      if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
        throw new StoreException("cannot create " + file + ": cannot write in " + existing);
      }
      return file + " will be created at the first run";
    }
    if (!postgres && !Files.isWritable(file)) {
      throw new StoreException("cannot write " + file + ": permission denied");
    }
    try (Connection connection = connect()) {
      return name()
          + (isCurrent(connection)
              ? " is at schema version " + Schema.CURRENT.version()
              : " will be migrated when a router starts");
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** The target's queue, if one is stored. */
  public Optional<QueueState> queue(Target target) {
    if (isAbsent()) {
      return Optional.empty();
    }
    try (Connection connection = connect()) {
      if (!isCurrent(connection)) {
        return Optional.empty();
      }
      try (var query = connection.prepareStatement("SELECT body FROM queues WHERE target = ?")) {
        query.setString(1, target.name());
        try (ResultSet row = query.executeQuery()) {
          return row.next()
              ? Optional.of(Database.parse(row.getString(1), QueueState.class))
              : Optional.empty();
        }
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private boolean isAbsent() {
    return !postgres && !Files.exists(file);
  }

  private Connection connect() throws SQLException {
    return postgres
        ? PostgresLogin.connect(config)
        : SqliteDatabase.source(file, true).getConnection();
  }

  private boolean isCurrent(Connection connection) throws SQLException {
    int found = postgres ? PostgresLogin.version(connection) : SqliteDatabase.version(connection);
    return !Schema.CURRENT.isAheadOf(found, name());
  }

  private String name() {
    return postgres ? PostgresLogin.NAME : file.toString();
  }

  private StoreException failure(SQLException cause) {
    return new StoreException(
        config.scrub("cannot use " + name() + ": " + ErrorMessages.describe(cause)));
  }
}
