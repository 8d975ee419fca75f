package io.tarmac4j.router.status;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.core.RouterCore;
import io.tarmac4j.router.queue.state.Verdict;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.queue.view.Redaction;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Caches each queue's summary until the queue changes or the summary is two seconds old. */
public final class StatusCache {
  /** How often {@link #prepare} is worth calling. */
  public static final Duration ROUND = Duration.ofSeconds(1);

  private static final Duration FRESH = Duration.ofSeconds(2);
  private static final int LONG_QUEUE = 100;

  private final RouterCore core;
  private final Function<Target, Optional<String>> pollTrouble;
  private final Map<String, Cached> cached = new ConcurrentHashMap<>();

  private record Cached(long revision, Instant at, QueueSummary whole, QueueSummary redacted) {}

  public StatusCache(RouterCore core, Function<Target, Optional<String>> pollTrouble) {
    this.core = core;
    this.pollTrouble = pollTrouble;
  }

  public QueueSummary summary(Target target, Audience audience) {
    long revision = core.queues().revision(target);
    Instant now = now();
    Cached last = cached.get(target.name());
    if (last == null
        || last.revision() != revision
        || Duration.between(last.at(), now).abs().compareTo(FRESH) > 0) {
      last = refresh(target);
    }
    return audience == Audience.TRUSTED ? last.whole() : last.redacted();
  }

  /** Renews the summary of a long queue, so that whoever asks next need not wait for that. */
  public void prepare(Target target) {
    Cached last = cached.get(target.name());
    if (last != null && last.whole().view().entries().size() >= LONG_QUEUE) {
      refresh(target);
    }
  }

  private Cached refresh(Target target) {
    // Read before the view, so that a change in between makes the summary look old, not new.
    long revision = core.queues().revision(target);
    QueueView view = core.queues().view(target);
    QueueSummary whole = new QueueSummary(view);
    QueueSummary redacted = hasPrivate(view) ? new QueueSummary(Redaction.of(view)) : whole;
    Cached fresh = new Cached(revision, now(), whole, redacted);
    cached.put(target.name(), fresh);
    return fresh;
  }

  private static boolean hasPrivate(QueueView view) {
    return view.privateTrouble()
        || view.entries().stream().anyMatch(entry -> entry.candidate().isPrivate())
        || view.builds().stream().anyMatch(QueueView.Build::isPrivate)
        || view.verdicts().stream().anyMatch(Verdict::isPrivate);
  }

  /** Whatever is wrong with a target: its queue's trouble, and a poll that failed. */
  public Optional<String> trouble(Target target, QueueSummary summary) {
    return Stream.concat(
            Stream.ofNullable(summary.view().trouble()),
            pollTrouble.apply(target).map(why -> "cannot poll: " + why).stream())
        .reduce((first, second) -> first + "; " + second);
  }

  /** Why the target's news cannot be told in chat. This holds up no landing. */
  public Optional<String> chatTrouble(Target target) {
    return core.chat().trouble(target);
  }

  /** The mergers that are alive. */
  public List<Report.Heartbeat> mergers() {
    return core.mergers().snapshot().connected();
  }

  public Instant now() {
    return core.clock().instant();
  }
}
