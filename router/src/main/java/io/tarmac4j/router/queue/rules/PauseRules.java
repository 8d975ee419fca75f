package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.Closure;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides what a pause or a freeze stops, and announces a freeze's start and end. */
record PauseRules(QueueTransaction queue) {
  private static final String CLOCK = "the freeze schedule";

  /** The pause and the freeze that hold now, as one. */
  Optional<Closure> current() {
    return Stream.concat(
            Stream.ofNullable(queue.paused).map(why -> new Closure(why, queue.pausePriority, null)),
            queue.policy.freeze().at(queue.now).or(this::storedFreeze).stream())
        .reduce(Closure::and);
  }

  boolean stopsAll() {
    return current().filter(Closure::stopsAll).isPresent();
  }

  /** The closure that lets some priorities through. The entries that it stops wait one by one. */
  Optional<Closure> partial() {
    return current().filter(it -> !it.stopsAll());
  }

  void review() {
    // A stored freeze runs to its end, or two routers with different configs would take turns.
    if (storedFreeze().isEmpty()) {
      readFreeze();
    }
    // An unsent push of what is stopped would hold up those that may land.
    partial()
        .ifPresent(
            closure ->
                new Setbacks(queue)
                    .cancelJobs(
                        job ->
                            job.is(ActiveJob.Kind.LAND)
                                && !job.isSent()
                                && job.tickets().stream()
                                    .map(queue::entry)
                                    .anyMatch(closure::stops),
                        "a pause or a freeze stops a proposal in it"));
  }

  /** Replaces the stored freeze with what the config says now. */
  void readFreeze() {
    Closure before = queue.frozen;
    Closure now = queue.policy.freeze().at(queue.now).orElse(null);
    queue.frozen = now;
    if (before == null && now != null) {
      queue.announce(Event.Type.PAUSED).requester(CLOCK).summary(now.describe());
    } else if (before != null && now == null && queue.paused == null) {
      queue.announce(Event.Type.RESUMED).requester(CLOCK);
    }
    if (now != null && now.stopsAll()) {
      new Setbacks(queue)
          .cancelJobs(job -> job.isBuild() || job.is(ActiveJob.Kind.TRUNK), "a freeze began");
    }
  }

  private Optional<Closure> storedFreeze() {
    return Optional.ofNullable(queue.frozen)
        .filter(it -> it.until() != null && queue.now.isBefore(it.until()));
  }
}
