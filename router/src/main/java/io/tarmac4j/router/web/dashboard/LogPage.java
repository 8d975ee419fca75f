package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.BuildLog;
import io.tarmac4j.router.store.BuildStore;
import io.tarmac4j.router.store.LogPartStore;
import io.tarmac4j.router.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A job's events, and what its commands have printed.
 *
 * @param parts set while the page can be continued from where this text ends
 */
public record LogPage(
    String target,
    String job,
    @Nullable BuildLine build,
    List<Event> events,
    @Nullable BuildLog kept,
    String text,
    LogPartStore.@Nullable Text parts) {

  /** {@code from} is an earlier page's {@link #next}, or empty for the whole log. */
  static Optional<LogPage> load(Dashboard site, String job, String from, Audience audience) {
    Store store = site.store();
    Optional<BuildLog> kept = store.history().log(job);
    // A push has the log of the build that it landed.
    String built = kept.map(BuildLog::job).orElse(job);
    Optional<BuildStore.Row> row = store.builds().find(built);
    Optional<QueueView.Build> active =
        row.flatMap(it -> site.config().findTarget(it.target()))
            .flatMap(target -> site.board().summary(target, Audience.TRUSTED).build(built));
    List<Event> all = store.history().of(job);
    List<Event> events = all.stream().filter(event -> audience.sees(event.isPrivate())).toList();
    boolean hidden =
        !audience.sees(
            kept.filter(BuildLog::isPrivate).isPresent()
                || row.filter(BuildStore.Row::isPrivate).isPresent()
                || active.filter(QueueView.Build::isPrivate).isPresent()
                || all.stream().anyMatch(Event::isPrivate));
    if (hidden || (kept.isEmpty() && row.isEmpty())) {
      return events.stream()
          .findFirst()
          .map(event -> new LogPage(event.target(), job, null, events, null, "", null));
    }
    BuildLine build = row.map(it -> BuildLine.of(it, active)).orElse(null);
    boolean running = build != null && build.isActive();
    // The result's own log is only a head and a tail, but none of it can have been lost.
    Optional<LogPartStore.Text> parts =
        store
            .logParts()
            .read(built, running ? position(from) : null)
            .filter(it -> it.complete() || it.continues() || kept.isEmpty());
    String text = parts.map(LogPartStore.Text::text).or(() -> kept.map(BuildLog::text)).orElse("");
    String target = row.map(BuildStore.Row::target).orElseGet(() -> kept.orElseThrow().target());
    return Optional.of(
        new LogPage(
            target,
            job,
            build,
            events,
            kept.orElse(null),
            text,
            running ? parts.orElse(null) : null));
  }

  private static LogPartStore.@Nullable Position position(String text) {
    Matcher fields = Pattern.compile("(\\w+)-(\\d{1,9})").matcher(text);
    return fields.matches()
        ? new LogPartStore.Position(fields.group(1), Integer.parseInt(fields.group(2)))
        : null;
  }

  public boolean isActive() {
    return build != null && build.isActive();
  }

  /** Where the text ends, for asking for what follows. */
  public String next() {
    return parts == null ? "" : parts.end().run() + "-" + parts.end().part();
  }

  /** Whether the text is only what follows the position that was asked for. */
  public boolean continues() {
    return parts != null && parts.continues();
  }

  public List<String> proposals() {
    return build != null
        ? build.row().contents().proposals()
        : kept != null ? kept.proposals() : List.of();
  }

  /** How long it took, where and when, as far as that is known. */
  public String circumstances() {
    if (kept != null) {
      return "%s on %s, %s"
          .formatted(
              Formats.span(Duration.ofMillis(kept.millis())),
              kept.merger(),
              PageFrame.exactly(kept.time()));
    } else if (build == null) {
      return "";
    }
    String merger = build.row().merger();
    return (merger == null ? "" : "on " + merger + ", ") + PageFrame.exactly(build.row().time());
  }
}
