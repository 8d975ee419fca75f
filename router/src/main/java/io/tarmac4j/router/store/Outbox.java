package io.tarmac4j.router.store;

import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Messages that are committed with the decision behind them, and sent afterwards. */
public final class Outbox {
  private static final int BATCH = 16;

  private final Database database;
  private final Semaphore bell = new Semaphore(0);

  /** A message that waits to be sent; only an event has a type. */
  public record Letter(long id, String address, @Nullable String eventType, String body) {}

  public Outbox(Database database) {
    this.database = database;
  }

  public void add(Handle transaction, Job job) {
    add(transaction, job.address(), null, job);
  }

  public void add(Handle transaction, Cancel cancel) {
    add(transaction, Addresses.CANCELLATIONS, null, cancel);
  }

  public void add(Handle transaction, Event event) {
    add(transaction, Addresses.EVENTS, event.type().toString(), event);
  }

  private static void add(Handle transaction, Address to, @Nullable String type, Object message) {
    transaction
        .createUpdate("INSERT INTO outbox (address, event_type, body) VALUES (?, ?, ?)")
        .bind(0, to.name())
        .bind(1, type)
        .bind(2, Json.write(message))
        .execute();
  }

  /** Wakes whoever waits for letters. Ring after the commit that added them. */
  public void ring() {
    bell.release();
  }

  /** Waits for a ring, or until it is time to look for letters that another router left. */
  public void awaitRing(Duration patience) throws InterruptedException {
    if (bell.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
      bell.drainPermits();
    }
  }

  /**
   * Hands over the next few letters, and forgets each that was taken without an exception. Events
   * keep their order, and so do jobs; but jobs go first, so that no merger idles behind the news.
   *
   * @return how many there were
   */
  public int deliver(Consumer<Letter> sender) {
    if (database.isShared() && isEmpty()) {
      return 0;
    }
    return database.exclusively(
        "outbox",
        () -> {
          List<Letter> letters = database.read(Outbox::next);
          for (Letter letter : letters) {
            sender.accept(letter);
            database.write(
                Durability.LAZY,
                handle -> handle.execute("DELETE FROM outbox WHERE id = ?", letter.id()));
          }
          return letters.size();
        });
  }

  private static List<Letter> next(Handle handle) {
    return handle
        .select(
            "SELECT id, address, event_type, body FROM outbox"
                + " ORDER BY event_type IS NOT NULL, id LIMIT ?",
            BATCH)
        .map(
            (row, context) ->
                new Letter(row.getLong(1), row.getString(2), row.getString(3), row.getString(4)))
        .list();
  }

  public boolean isEmpty() {
    return database.read(
        handle ->
            handle.select("SELECT id FROM outbox LIMIT 1").mapTo(Long.class).list().isEmpty());
  }

  /** Forgets the unsent jobs and cancellations, and keeps the events. */
  public void dropJobs() {
    database.write(
        Durability.LAZY, handle -> handle.execute("DELETE FROM outbox WHERE event_type IS NULL"));
  }
}
