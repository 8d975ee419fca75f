package io.tarmac4j.router.web.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.intake.Admission;
import io.tarmac4j.router.queue.view.QueueSummary;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.BuildStore;
import io.tarmac4j.router.store.EventLog;
import io.tarmac4j.router.store.PreviewStore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One target on the dashboard.
 *
 * @param full whether it has the page to itself, and so shows its plot and previews
 * @param hidesPrivate whether it has private proposals that this reader may not see
 * @param titles those of the open proposals, by id
 * @param failures its latest failed builds, newest first
 * @param verdicts its latest landings and rejections, newest first
 */
public record TargetPanel(
    QueueSummary summary,
    @Nullable String trouble,
    boolean full,
    boolean hidesPrivate,
    PageFilter filter,
    List<Event> history,
    Map<String, String> titles,
    List<BuildStore.Row> failures,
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
    return matching().limit(full ? 200 : 5).toList();
  }

  /** How many more entries pass the filter than the page shows. */
  public long unshown() {
    return matching().count() - queue().size();
  }

  private Stream<QueueView.Entry> matching() {
    return view().entries().stream().filter(entry -> filter.matches(name(), entry));
  }

  boolean hasMatch() {
    return filter.matches(name()) || !queue().isEmpty() || !history.isEmpty();
  }

  public List<BuildLine> failedBuilds() {
    return failures.stream()
        .filter(
            row -> filter.matches(name(), "failed", String.join(" ", row.contents().proposals())))
        .limit(5)
        .map(row -> BuildLine.of(row, Optional.empty()))
        .toList();
  }

  /** The latest failed build that the entry was in since it was queued. */
  public Optional<String> failedJob(QueueView.Entry entry) {
    return failures.stream()
        .filter(row -> row.time().toEpochMilli() >= entry.queuedAt().toEpochMilli())
        .filter(row -> row.contents().kind().equals("build"))
        .filter(row -> row.contents().proposals().contains(entry.candidate().change().proposal()))
        .map(BuildStore.Row::job)
        .findFirst();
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

  public static String title(Proposal proposal) {
    return proposal.message(true).map(Admission::title).orElse("");
  }

  /** What to say of an event: the landed commit's subject, or the reason. */
  public static String headline(Event event) {
    String summary = requireNonNullElse(event.summary(), "");
    // The outcome stands beside it, and a passed try's summary says no more.
    boolean repeats = summary.equals("passed");
    return event.landing() == null
        ? (repeats ? "" : summary)
        : Admission.title(event.landing().message());
  }

  /** The line beneath an event's headline: the proposal's title and author, and who asked. */
  public static String detail(Event event, String title, boolean named) {
    boolean asked = event.requester() != null && event.type() != Event.Type.CANCELLED;
    return Stream.of(
            title,
            named ? requireNonNullElse(event.author(), "") : "",
            asked ? "asked by " + event.requester() : "")
        .filter(it -> !it.isEmpty())
        .collect(Collectors.joining(" · "));
  }

  /** An event's type; for a try, how it went. */
  public static String outcome(Event event) {
    if (event.type() != Event.Type.TRIED) {
      return event.type().toString();
    }
    return Objects.equals(event.passed(), true) ? "try passed" : "try failed";
  }
}
