package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.config.Freeze;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.router.queue.state.Closure;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/**
 * When a queue is paused by the clock.
 *
 * @param priority the lowest priority that still lands, if it is at least 1
 */
public record FreezePolicy(Freeze times, int priority) {
  public static final FreezePolicy NONE = new FreezePolicy(Freeze.NEVER, 0);

  private static final DateTimeFormatter END =
      DateTimeFormatter.ofPattern("EEE HH:mm VV", Locale.ENGLISH);

  static FreezePolicy of(Target target) {
    return new FreezePolicy(target.get(Keys.FREEZE), target.get(Keys.FREEZE_PRIORITY));
  }

  Optional<Closure> at(Instant now) {
    return times
        .until(now)
        .map(
            end ->
                new Closure(
                    "frozen until " + END.format(end),
                    priority >= 1 ? priority : null,
                    end.toInstant()));
  }
}
