package io.tarmac4j.router.store;

import io.tarmac4j.model.config.Config;
import java.nio.file.Path;
import java.time.Instant;

/** The database, and each kind of thing that is kept in it. */
public record Store(
    Database database,
    QueueStore queues,
    Outbox outbox,
    EventLog history,
    ReplyStore replies,
    HeartbeatStore heartbeats,
    PreviewStore previews)
    implements AutoCloseable {

  /** Opens the database that the configuration names; see {@link Database#open}. */
  public static Store open(Config config, Path stateDir) {
    Database database = Database.open(config, stateDir);
    return new Store(
        database,
        new QueueStore(database),
        new Outbox(database),
        new EventLog(database),
        new ReplyStore(database),
        new HeartbeatStore(database),
        new PreviewStore(database));
  }

  /** Forgets old history, logs, request ids and mergers. */
  public void prune(Instant now) {
    history.prune(now);
    replies.prune(now);
    heartbeats.prune(now);
  }

  @Override
  public void close() {
    database.close();
  }
}
