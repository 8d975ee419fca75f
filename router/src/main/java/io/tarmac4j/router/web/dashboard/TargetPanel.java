package io.tarmac4j.router.web.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.EventLog;
import io.tarmac4j.router.store.PreviewStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One target on the dashboard.
 *
 * @param full whether it has the page to itself, and so shows its plot and previews
 * @param verdicts its latest landings and rejections, newest first
 */
public record TargetPanel(
    QueueSummary summary,
    @Nullable String trouble,
    boolean full,
    List<Event> history,
    List<EventLog.Point> verdicts,
    List<PreviewStore.Row> previews,
    Instant now) {

  public QueueView view() {
    return summary.view();
  }

  public String name() {
    return view().target();
  }

  /** The target's state in one word. */
  public String state() {
    if (view().paused() != null) {
      return "paused";
    } else if (trouble != null) {
      return "trouble";
    } else if (!view().builds().isEmpty()) {
      return "building";
    }
    return summary.isIdle() ? "idle" : "waiting";
  }

  /** The entries that the page shows. */
  public List<QueueView.Entry> queue() {
    return view().entries().stream().limit(full ? 200 : 5).toList();
  }

  public long landedToday() {
    return today().count();
  }

  public String medianWait() {
    List<Duration> waits = today().map(EventLog.Point::waited).sorted().toList();
    return waits.isEmpty() ? "–" : Formats.span(waits.get((waits.size() - 1) / 2));
  }

  public String typicalBuild() {
    Duration typical = view().typicalBuild();
    return typical == null ? "–" : Formats.span(typical);
  }

  private Stream<EventLog.Point> today() {
    Instant from = now.minus(Duration.ofDays(1));
    return verdicts.stream().filter(point -> point.landed() && point.time().isAfter(from));
  }

  /** A build's progress compared with recent builds; at most 97. */
  public long percent(QueueView.Build build) {
    Duration typical = view().typicalBuild();
    if (build.startedAt() == null || typical == null) {
      return 0;
    }
    long ran = Duration.between(build.startedAt(), now).toMillis();
    return Math.min(97, 100 * ran / Math.max(1, typical.toMillis()));
  }

  public Plot plot() {
    return Plot.of(verdicts, now);
  }

  /** What to say of an event: the landed commit's subject, or the reason. */
  public static String headline(Event event) {
    return event.landing() == null
        ? requireNonNullElse(event.summary(), "")
        : Admission.title(event.landing().message());
  }

  /** An event's type; for a try, how it went. */
  public static String outcome(Event event) {
    if (event.type() != Event.Type.TRIED) {
      return event.type().toString();
    }
    return Objects.equals(event.passed(), true) ? "try passed" : "try failed";
  }
}
