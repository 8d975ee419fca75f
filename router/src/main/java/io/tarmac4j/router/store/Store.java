package io.tarmac4j.router.store;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import java.nio.file.Path;
import java.time.Instant;

/** The database, and each kind of thing that is kept in it. */
public record Store(
    Database database,
    QueueStore queues,
    Outbox outbox,
    EventLog history,
    BuildStore builds,
    LogPartStore logParts,
    ReplyStore replies,
    HeartbeatStore heartbeats,
    PreviewStore previews)
    implements AutoCloseable {

  /**
   * Opens the database that the configuration names. A PostgreSQL server that is merely down is no
   * error here, since parts start in any order.
   */
  public static Store open(Config config, Path stateDir) {
    Database database =
        config.find(Keys.DATABASE_URL).isPresent()
            ? PostgresDatabase.open(config)
            : SqliteDatabase.open(stateDir, Schema.CURRENT);
    return new Store(
        database,
        new QueueStore(database),
        new Outbox(database),
        new EventLog(database),
        new BuildStore(database),
        new LogPartStore(database),
        new ReplyStore(database),
        new HeartbeatStore(database),
        new PreviewStore(database));
  }

  /** Forgets old history, logs, request ids and mergers. */
  public void prune(Instant now) {
    history.prune(now);
    builds.prune(now);
    logParts.prune();
    replies.prune(now);
    heartbeats.prune(now);
  }

  @Override
  public void close() {
    database.close();
  }
}
