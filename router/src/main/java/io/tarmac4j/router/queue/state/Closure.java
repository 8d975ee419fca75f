package io.tarmac4j.router.queue.state;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A pause or a freeze.
 *
 * @param why the reason, for people
 * @param priority the lowest priority that still lands; null if none does
 * @param until when a freeze ends
 */
public record Closure(String why, @Nullable Integer priority, @Nullable Instant until) {
  public boolean stopsAll() {
    return priority == null;
  }

  public boolean stops(QueueEntry entry) {
    return priority == null || entry.priority() < priority;
  }

  /** Both at once: only what both let through lands. */
  public Closure and(Closure other) {
    Integer both =
        priority == null || other.priority == null ? null : Math.max(priority, other.priority);
    return new Closure(why + "; " + other.why, both, null);
  }

  /** The reason, and what still lands. */
  public String describe() {
    return priority == null ? why : why + " (priority " + priority + " or more still lands)";
  }
}
