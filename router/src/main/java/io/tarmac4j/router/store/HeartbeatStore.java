package io.tarmac4j.router.store;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The last heartbeat of each merger: in the database only if other routers need to see it. */
public final class HeartbeatStore {
  private static final Duration KEPT = Duration.ofHours(1);

  private final Database database;
  private final Map<String, Beat> local = new ConcurrentHashMap<>();

  /**
   * A heartbeat.
   *
   * @param at when it came
   * @param since when the unbroken run of heartbeats that it belongs to began
   */
  public record Beat(Report.Heartbeat heartbeat, Instant at, Instant since) {}

  public HeartbeatStore(Database database) {
    this.database = database;
  }

  public void put(Beat beat) {
    String merger = beat.heartbeat().merger();
    if (!database.isShared()) {
      local.put(merger, beat);
      return;
    }
    database.execute(
        Durability.LAZY,
        "INSERT INTO heartbeats VALUES (?, ?, ?) ON CONFLICT (merger)"
            + " DO UPDATE SET at = excluded.at, body = excluded.body"
            + " WHERE heartbeats.at <= excluded.at",
        merger,
        beat.at().toEpochMilli(),
        Json.write(beat));
  }

  public List<Beat> all() {
    return database.isShared()
        ? database.select(Beat.class, "SELECT body FROM heartbeats")
        : List.copyOf(local.values());
  }

  public void prune(Instant now) {
    Instant before = now.minus(KEPT);
    local.values().removeIf(beat -> beat.at().isBefore(before));
    if (database.isShared()) {
      database.execute(
          Durability.LAZY, "DELETE FROM heartbeats WHERE at < ?", before.toEpochMilli());
    }
  }
}
