package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.notifier.reactions.Disposition.Done;
import io.tarmac4j.notifier.reactions.Disposition.GivenUp;
import io.tarmac4j.notifier.reactions.Disposition.History;
import io.tarmac4j.notifier.reactions.Disposition.Later;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives events to one reaction, and decides what becomes of those that fail. */
final class RetryPolicy {
  static final int MAX_FAULTS = 5;
  private static final Logger LOG = LoggerFactory.getLogger(RetryPolicy.class);
  private static final Duration FIRST_DELAY = Duration.ofMillis(500);
  private static final Duration NEXT_TURN = Duration.ofSeconds(1);

  private final Config config;
  private final Reaction reaction;
  private final Duration longestDelay;
  private final String name;
  private final RecentIds done = new RecentIds();
  private final Map<String, TargetLock> turns = new ConcurrentHashMap<>();
  private final Map<String, ForgeException.Kind> outages = new ConcurrentHashMap<>();

  RetryPolicy(Config config, Reaction reaction, Duration longestDelay) {
    this.config = config;
    this.reaction = reaction;
    this.longestDelay = longestDelay;
    this.name = reaction.queue().name().toLowerCase(Locale.ROOT);
  }

  Disposition attempt(@Nullable String json, History history) throws InterruptedException {
    Event event;
    try {
      event = read(json);
    } catch (MalformedException e) {
      return giveUp("a message", "unreadable: " + e.getMessage());
    }
    Optional<Target> target = config.findTarget(event.target());
    if (target.isEmpty()) {
      return giveUp(about(event), "this notifier's tarmac.conf has no such target");
    }
    TargetLock turn = turns.computeIfAbsent(event.target(), any -> new TargetLock());
    if (!turn.take()) {
      return new Later(NEXT_TURN, history);
    }
    try {
      Disposition result =
          done.contains(event.id()) ? new Done() : react(event, target.get(), history);
      if (result instanceof Later later && turn.slow()) {
        // It comes back after the target's other events, in case it is the only one that hangs.
        turn.rest(longestDelay);
        return new Later(longestDelay.plus(NEXT_TURN.multipliedBy(2)), later.history());
      }
      return result;
    } finally {
      turn.release();
    }
  }

  private Disposition react(Event event, Target target, History history) {
    try {
      reaction.react(event, target);
    } catch (IOException e) {
      return outage(event, ForgeException.Kind.TRANSIENT, e, history);
    } catch (ForgeException e) {
      return e.kind() == ForgeException.Kind.PERMANENT
          ? giveUp(about(event), ErrorMessages.describe(e))
          : outage(event, e.kind(), e, history);
    } catch (RuntimeException e) {
      LOG.debug("The {} reaction failed on {}", name, about(event), e);
      int faults = history.faults() + 1;
      return faults >= MAX_FAULTS
          ? giveUp(about(event), ErrorMessages.describe(e))
          : new Later(delay(history.faults()), new History(history.outages(), faults));
    }
    done.add(event.id());
    if (history.outages() > 0 && outages.remove(event.target()) != null) {
      LOG.info("{}: the {} reaction works again", event.target(), name);
    }
    return new Done();
  }

  private Disposition outage(
      Event event, ForgeException.Kind kind, Exception fault, History history) {
    if (outages.put(event.target(), kind) != kind) {
      LOG.warn(
          "{}: the {} reaction must wait, and will keep trying: {}",
          event.target(),
          name,
          config.scrub(ErrorMessages.describe(fault)));
    }
    return new Later(
        delay(history.outages()), new History(history.outages() + 1, history.faults()));
  }

  private Disposition giveUp(String what, String why) {
    String reason = config.scrub(why);
    LOG.error("The {} reaction gave up on {}, now a dead letter: {}", name, what, reason);
    return new GivenUp(reason);
  }

  private Duration delay(int failures) {
    Duration delay = FIRST_DELAY.multipliedBy(1L << Math.min(failures, 20));
    return delay.compareTo(longestDelay) < 0 ? delay : longestDelay;
  }

  private static Event read(@Nullable String json) {
    Event event = Json.read(json, Event.class);
    if (Stream.of(event.id(), event.type(), event.target()).anyMatch(field -> field == null)) {
      throw new MalformedException("an event needs an id, a type and a target");
    }
    return event;
  }

  private static String about(Event event) {
    String proposal = event.proposal() == null ? "" : " " + event.proposal();
    return "'" + event.type() + "' of " + event.target() + proposal;
  }
}
