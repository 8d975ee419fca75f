package io.tarmac4j.router.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.queue.state.QueueState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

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
    return inspect(this::isCurrent)
        ? name() + " is at schema version " + Schema.CURRENT.version()
        : name() + " will be migrated when a router starts";
  }

  /** The target's queue, if one is stored. */
  public Optional<QueueState> queue(Target target) {
    if (isAbsent() || !inspect(this::isCurrent)) {
      return Optional.empty();
    }
    String sql = "SELECT body FROM queues WHERE target = ?";
    return inspect(handle -> handle.select(sql, target.name()).mapTo(String.class).findOne())
        .map(body -> Database.parse(body, QueueState.class));
  }

  private boolean isAbsent() {
    return !postgres && !Files.exists(file);
  }

  private Connection connect() throws SQLException {
    return postgres
        ? PostgresLogin.connect(config)
        : SqliteDatabase.source(file, true).getConnection();
  }

  private boolean isCurrent(Handle handle) throws SQLException {
    Connection connection = handle.getConnection();
    int found = postgres ? PostgresLogin.version(connection) : SqliteDatabase.version(connection);
    return !Schema.CURRENT.isAheadOf(found, name());
  }

  private String name() {
    return postgres ? PostgresLogin.NAME : file.toString();
  }

  private <T> T inspect(HandleCallback<T, SQLException> work) {
    try {
      return Jdbi.create(this::connect).withHandle(work);
    } catch (SQLException | JdbiException e) {
      Throwable cause = e instanceof JdbiException ? requireNonNullElse(e.getCause(), e) : e;
      throw new StoreException(
          config.scrub("cannot use " + name() + ": " + ErrorMessages.describe(cause)));
    }
  }
}
