package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.io.IOException;

/** An action that follows an event. It may get the same event again, and must be safe to repeat. */
public interface Reaction {

  /**
   * Reacts, or returns at once if the target asks for nothing of the kind.
   *
   * <p>An {@link IOException} is an outage, and so is a {@link ForgeException} that is not
   * permanent: the event is retried until the outage ends. A permanent one makes the event a dead
   * letter at once, and any other exception does after a few attempts.
   */
  void react(Event event, Target target) throws IOException;
}
