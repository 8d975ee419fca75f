package io.tarmac4j.router.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.function.Supplier;

/** The replies given to requests that have an id. */
public record ReplyStore(Database database) {
  private static final Duration KEPT = Duration.ofDays(7);

  /**
   * The reply stored for this id, or else the result of {@code work}. An exception is not stored.
   *
   * @param asked what is asked; an id that comes back with something else is refused
   */
  public Reply once(String id, String asked, Instant now, Supplier<Reply> work) {
    // An index entry has a size limit, which an id of a thousand characters can pass.
    String key = UUID.nameUUIDFromBytes(id.getBytes(UTF_8)).toString();
    return database.exclusively(
        "request " + key,
        () ->
            database.select(Kept.class, "SELECT body FROM replies WHERE request = ?", key).stream()
                .findAny()
                .map(kept -> kept.replyTo(asked))
                .orElseGet(() -> keep(key, asked, now, work.get())));
  }

  private Reply keep(String key, String asked, Instant now, Reply reply) {
    database.execute(
        Durability.SYNCED,
        "INSERT INTO replies VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
        key,
        now.toEpochMilli(),
        Json.write(new Kept(asked, reply.ok(), reply.message())));
    return reply;
  }

  public void prune(Instant now) {
    long before = now.minus(KEPT).toEpochMilli();
    database.execute(Durability.LAZY, "DELETE FROM replies WHERE at < ?", before);
  }

  record Kept(String asked, boolean ok, String message) {
    Reply replyTo(String again) {
      return again.equals(asked)
          ? new Reply(ok, message, null)
          : Reply.refused("that id was used for another request; give each its own");
    }
  }
}
