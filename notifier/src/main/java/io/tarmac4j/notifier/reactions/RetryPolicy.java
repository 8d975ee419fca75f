package io.tarmac4j.notifier.reactions;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.concurrent.Backoff;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.notifier.reactions.Disposition.DeadLetter;
import io.tarmac4j.notifier.reactions.Disposition.Done;
import io.tarmac4j.notifier.reactions.Disposition.FailureCounts;
import io.tarmac4j.notifier.reactions.Disposition.Retry;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives events to one reaction, and decides whether and when a failed one is retried. */
final class RetryPolicy {
  static final int MAX_FAULTS = 5;
  private static final Logger LOG = LoggerFactory.getLogger(RetryPolicy.class);
  private static final Duration LOCK_RETRY = Duration.ofSeconds(1);

  private final Config config;
  private final Reaction reaction;
  private final Backoff backoff;
  private final String name;
  private final Set<String> done = Collections.newSetFromMap(Caches.recent());
  private final Map<String, TargetLock> locks = new ConcurrentHashMap<>();
  private final Map<String, ForgeException.Kind> outages = new ConcurrentHashMap<>();

  RetryPolicy(Config config, String name, Reaction reaction, Duration longestDelay) {
    this.config = config;
    this.reaction = reaction;
    this.backoff = new Backoff(Duration.ofMillis(500), longestDelay);
    this.name = name;
  }

  Disposition attempt(@Nullable String json, FailureCounts failures) throws InterruptedException {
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
    TargetLock lock = locks.computeIfAbsent(event.target(), any -> new TargetLock());
    if (!lock.tryAcquire()) {
      return new Retry(LOCK_RETRY, failures);
    }
    try {
      Disposition result =
          done.contains(event.id()) ? new Done() : react(event, target.get(), failures);
      if (result instanceof Retry retry && lock.slow()) {
        // Retry it after the target's other events, in case it is the only one that hangs.
        lock.suspend(backoff.longest());
        return new Retry(backoff.longest().plus(LOCK_RETRY.multipliedBy(2)), retry.failures());
      }
      return result;
    } finally {
      lock.release();
    }
  }

  private Disposition react(Event event, Target target, FailureCounts failures) {
    try {
      reaction.react(event, target);
    } catch (IOException e) {
      return outage(event, ForgeException.Kind.TRANSIENT, e, failures);
    } catch (ForgeException e) {
      return e.kind() == ForgeException.Kind.PERMANENT
          ? giveUp(about(event), ErrorMessages.describe(e))
          : outage(event, e.kind(), e, failures);
    } catch (RuntimeException e) {
      LOG.debug("The {} reaction failed on {}", name, about(event), e);
      int faults = failures.faults() + 1;
      return faults >= MAX_FAULTS
          ? giveUp(about(event), ErrorMessages.describe(e))
          : new Retry(backoff.delay(faults), new FailureCounts(failures.outages(), faults));
    }
    done.add(event.id());
    if (failures.outages() > 0 && outages.remove(event.target()) != null) {
      LOG.info("{}: the {} reaction works again", event.target(), name);
    }
    return new Done();
  }

  private Disposition outage(
      Event event, ForgeException.Kind kind, Exception fault, FailureCounts failures) {
    if (outages.put(event.target(), kind) != kind) {
      LOG.warn(
          "{}: the {} reaction must wait, and will keep trying: {}",
          event.target(),
          name,
          config.scrub(ErrorMessages.describe(fault)));
    }
    return new Retry(
        backoff.delay(failures.outages() + 1),
        new FailureCounts(failures.outages() + 1, failures.faults()));
  }

  private Disposition giveUp(String what, String why) {
    String reason = config.scrub(why);
    LOG.error("The {} reaction gave up on {}, now a dead letter: {}", name, what, reason);
    return new DeadLetter(reason);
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
