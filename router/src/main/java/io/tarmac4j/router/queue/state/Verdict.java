package io.tarmac4j.router.queue.state;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Event;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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

  public boolean landed() {
    return type == Event.Type.LANDED;
  }

  /** Whether that commit landed, under whichever approval. */
  public boolean landed(String proposal, @Nullable String revision) {
    return landed()
        && change.proposal().equals(proposal)
        && Objects.equals(change.revision(), revision);
  }
}
