package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.router.queue.view.Audience;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.BuildStore;
import io.tarmac4j.router.store.EventLog;
import io.tarmac4j.router.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A target's figures over seven days in UTC, of which today is the last.
 *
 * @param days the figures of each day, newest first
 * @param reasons why proposals were rejected, commonest first
 */
public record WeekPage(String target, Period week, List<Period> days, List<Reason> reasons) {
  private static final int DAYS = 7;
  private static final int MOST_VERDICTS = 10_000;
  private static final int MOST_REJECTIONS = 500;
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH).withZone(ZoneOffset.UTC);

  /** Where a reason goes on to details that differ between proposals. */
  private static final Pattern DETAILS =
      Pattern.compile("(: |; | with status | after \\d|(?<=conflicts) in ).*");

  /** A kind of rejection, and how often it came. */
  public record Reason(String text, long count) {}

  /** The verdicts of a period, and its builds that passed or failed. */
  public record Period(String name, List<EventLog.Point> verdicts, List<BuildStore.Row> builds) {
    public long landed() {
      return verdicts.stream().filter(EventLog.Point::landed).count();
    }

    public long rejected() {
      return verdicts.size() - landed();
    }

    public long failedBuilds() {
      return builds.stream().filter(build -> Objects.equals(build.result(), "failed")).count();
    }

    /** The time from approval to landing that this share of landings did not exceed. */
    public String waited(int percent) {
      return percentile(
          verdicts.stream().filter(EventLog.Point::landed).map(EventLog.Point::waited), percent);
    }

    public String buildTime(int percent) {
      return percentile(builds.stream().flatMap(build -> Stream.ofNullable(build.took())), percent);
    }

    private Period day(Instant start) {
      Predicate<Instant> within = time -> time.truncatedTo(ChronoUnit.DAYS).equals(start);
      return new Period(
          DAY.format(start),
          verdicts.stream().filter(it -> within.test(it.time())).toList(),
          builds.stream().filter(it -> within.test(it.time())).toList());
    }

    private static String percentile(Stream<Duration> spans, int percent) {
      List<Duration> sorted = spans.sorted().toList();
      return sorted.isEmpty() ? "–" : Formats.span(sorted.get((sorted.size() * percent - 1) / 100));
    }
  }

  static WeekPage load(Store store, String target, Audience audience, Instant now) {
    boolean withPrivate = audience == Audience.TRUSTED;
    Instant today = now.truncatedTo(ChronoUnit.DAYS);
    Instant from = today.minus(Duration.ofDays(DAYS - 1));
    var week =
        new Period(
            "Week",
            store.history().verdicts(target, withPrivate, MOST_VERDICTS).stream()
                .filter(point -> !point.time().isBefore(from))
                .toList(),
            store.builds().judgedSince(target, withPrivate, from));
    Map<String, Long> counts = new TreeMap<>();
    for (Event event : store.history().rejections(target, withPrivate, from, MOST_REJECTIONS)) {
      counts.merge(DETAILS.matcher(TargetPanel.headline(event)).replaceFirst(""), 1L, Long::sum);
    }
    return new WeekPage(
        target,
        week,
        IntStream.range(0, DAYS).mapToObj(n -> week.day(today.minus(Duration.ofDays(n)))).toList(),
        counts.entrySet().stream()
            .map(it -> new Reason(it.getKey(), it.getValue()))
            .sorted(Comparator.comparingLong(Reason::count).reversed())
            .limit(20)
            .toList());
  }

  /** The most landings on one day; at least 1. */
  public long busiest() {
    return Math.max(1, days.stream().mapToLong(Period::landed).max().orElse(0));
  }
}
