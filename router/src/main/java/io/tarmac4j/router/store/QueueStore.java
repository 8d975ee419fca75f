package io.tarmac4j.router.store;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.router.queue.state.QueueState;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Each target's queue, read again only when its revision has changed. */
public final class QueueStore {
  private static final long UNSTORED = 0;

  private static final Logger LOG = LoggerFactory.getLogger(QueueStore.class);

  private final Database database;
  private final Set<String> unreadable = ConcurrentHashMap.newKeySet();
  private final Map<String, Stored> cache = new ConcurrentHashMap<>();

  /** A queue at one revision. */
  public record Stored(QueueState state, long revision) {}

  public QueueStore(Database database) {
    this.database = database;
  }

  /**
   * The queue as it is now; an empty one if none is stored. May throw {@link
   * UnreadableQueueException}.
   */
  public Stored load(String target) {
    Stored cached = cache.get(target);
    long known = cached == null ? UNSTORED : cached.revision();
    RowMapper<Stored> stored =
        (row, context) ->
            cached != null && row.getLong(1) == known
                ? cached
                : new Stored(parse(target, row.getString(2)), row.getLong(1));
    String sql =
        "SELECT revision, CASE WHEN revision <> ? THEN body END FROM queues WHERE target = ?";
    Stored now =
        database.query(stored, sql, known, target).stream()
            .findAny()
            .orElseGet(() -> cached != null && known == UNSTORED ? cached : empty(target));
    cache.put(target, now);
    unreadable.remove(target);
    return now;
  }

  private QueueState parse(String target, String body) {
    try {
      return Json.read(body, QueueState.class);
    } catch (MalformedException e) {
      var fault = new UnreadableQueueException(target, ErrorMessages.describe(e));
      if (unreadable.add(target)) {
        LOG.error("{}", fault.getMessage());
      }
      throw fault;
    }
  }

  private static Stored empty(String target) {
    long eightDigits = 2_821_109_907_456L;
    long epoch = ThreadLocalRandom.current().nextLong(eightDigits / 36, eightDigits);
    return new Stored(QueueState.empty(target, Long.toString(epoch, 36)), UNSTORED);
  }

  /**
   * Replaces a queue and writes what goes with that, in one transaction under the lock of the
   * target's row.
   *
   * @return false, with nothing written, if another router has changed the queue meanwhile
   */
  public boolean replace(
      Stored before, QueueState after, Durability durability, Consumer<Handle> alongside) {
    Stored next = new Stored(after, ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE));
    String body = Json.write(after);
    boolean replaced =
        database.write(
            durability,
            handle -> {
              boolean won = swap(handle, before, next.revision(), body) == 1;
              if (won) {
                alongside.accept(handle);
              }
              return won;
            });
    if (replaced) {
      cache.put(after.target(), next);
    }
    return replaced;
  }

  private static int swap(Handle handle, Stored before, long revision, String body) {
    String target = before.state().target();
    return before.revision() == UNSTORED
        ? handle.execute(
            "INSERT INTO queues VALUES (?, ?, ?) ON CONFLICT DO NOTHING", target, revision, body)
        : handle.execute(
            "UPDATE queues SET revision = ?, body = ? WHERE target = ? AND revision = ?",
            revision,
            body,
            target,
            before.revision());
  }
}
