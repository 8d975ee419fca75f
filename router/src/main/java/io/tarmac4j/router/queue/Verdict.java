package io.tarmac4j.router.queue;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Event;
import java.time.Instant;

/**
 * How an approval ended.
 *
 * @param binding whether polls must leave it out even if the forge still shows it as approved
 */
public record Verdict(
    Change change,
    boolean isPrivate,
    Event.Type type,
    String summary,
    Instant time,
    boolean binding) {

  boolean landed() {
    return type == Event.Type.LANDED;
  }
}
