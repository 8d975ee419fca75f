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
  private final Semaphore signals = new Semaphore(0);

  /** A message that waits to be sent; only an event has a type. */
  public record Message(long id, String address, @Nullable String eventType, String body) {}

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

  /** Wakes the sender. Call it after the commit that added messages. */
  public void signal() {
    signals.release();
  }

  /** Waits for a signal, or until it is time to look for messages that another router left. */
  public void awaitSignal(Duration patience) throws InterruptedException {
    if (signals.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
      signals.drainPermits();
    }
  }

  /**
   * Passes the next few messages to the sender, and deletes each unless it throws. Events keep
   * their order, and so do jobs. Jobs go first, so that no merger waits for events to be sent.
   *
   * @return how many there were
   */
  public int deliver(Consumer<Message> sender) {
    if (database.isShared() && isEmpty()) {
      return 0;
    }
    return database.exclusively(
        "outbox",
        () -> {
          List<Message> messages = next();
          for (Message message : messages) {
            sender.accept(message);
            database.execute(Durability.LAZY, "DELETE FROM outbox WHERE id = ?", message.id());
          }
          return messages.size();
        });
  }

  private List<Message> next() {
    return database.query(
        (row, context) ->
            new Message(row.getLong(1), row.getString(2), row.getString(3), row.getString(4)),
        "SELECT id, address, event_type, body FROM outbox ORDER BY event_type IS NOT NULL, id LIMIT ?",
        BATCH);
  }

  public boolean isEmpty() {
    return database.query((row, context) -> true, "SELECT id FROM outbox LIMIT 1").isEmpty();
  }

  /** Forgets the unsent jobs and cancellations, and keeps the events. */
  public void dropJobs() {
    database.execute(Durability.LAZY, "DELETE FROM outbox WHERE event_type IS NULL");
  }
}
