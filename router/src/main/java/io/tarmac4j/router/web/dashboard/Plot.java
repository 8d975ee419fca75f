package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.EventLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Waits as dots and landings as bars, in the coordinates of the SVG that shows them. */
public record Plot(
    List<Dot> dots, List<Bar> bars, List<Tick> waits, List<Tick> times, int busiest) {
  public static final int LEFT = 44;
  public static final int RIGHT = 392;
  public static final int TOP = 26;
  public static final int BOTTOM = 146;
  public static final int BASE = 216;
  public static final int BAR_HEIGHT = 36;
  public static final int BAR_WIDTH = 11;

  private static final int BARS = 24;

  /** Spans whose quarters are round too. */
  private static final List<Duration> SPANS =
      Stream.of(
              "PT4S", "PT20S", "PT1M", "PT4M", "PT8M", "PT20M", "PT40M", "PT1H", "PT2H", "PT4H",
              "PT8H", "PT12H", "P1D", "P4D", "P8D", "P28D")
          .map(Duration::parse)
          .toList();

  /** A landing or a rejection, as high as its wait was long. */
  public record Dot(int x, int y, boolean landed, String label) {}

  /** The landings in a stretch of time. */
  public record Bar(int x, int height, String label) {}

  /** A label on an axis. */
  public record Tick(int at, String label) {}

  static Plot of(List<EventLog.Point> verdicts, Instant now) {
    Duration window = round(verdicts.stream().map(point -> Duration.between(point.time(), now)));
    List<EventLog.Point> shown =
        verdicts.stream().filter(point -> point.time().isAfter(now.minus(window))).toList();
    Duration longest = round(shown.stream().map(EventLog.Point::waited));
    List<Dot> dots = new ArrayList<>();
    int[] landings = new int[BARS];
    for (EventLog.Point point : shown) {
      double across = 1 - share(Duration.between(point.time(), now), window);
      String label =
          (point.landed() ? "Landed" : "Rejected") + " after " + Formats.span(point.waited());
      dots.add(new Dot(x(across), y(share(point.waited(), longest)), point.landed(), label));
      landings[Math.min(BARS - 1, (int) (across * BARS))] += point.landed() ? 1 : 0;
    }
    int busiest = Arrays.stream(landings).max().orElse(0);
    List<Bar> bars = new ArrayList<>();
    for (int bar = 0; bar < BARS; bar++) {
      if (landings[bar] > 0) {
        int height = Math.max(2, BAR_HEIGHT * landings[bar] / busiest);
        bars.add(
            new Bar(x((double) bar / BARS) + 2, height, Formats.count(landings[bar], "landing")));
      }
    }
    List<Tick> waits = new ArrayList<>();
    List<Tick> times = new ArrayList<>();
    for (int quarter = 0; quarter <= 4; quarter++) {
      waits.add(new Tick(y(quarter / 4.0), quarter == 0 ? "0" : quarters(quarter, longest)));
      times.add(
          new Tick(x(1 - quarter / 4.0), quarter == 0 ? "now" : "−" + quarters(quarter, window)));
    }
    return new Plot(dots, bars, waits, times, busiest);
  }

  private static String quarters(int count, Duration span) {
    return Formats.span(span.multipliedBy(count).dividedBy(4)).replace(" ", "");
  }

  /** The shortest round span that holds them all, or else the longest. */
  private static Duration round(Stream<Duration> spans) {
    Duration most = spans.max(Comparator.naturalOrder()).orElse(Duration.ZERO);
    return SPANS.stream()
        .filter(span -> span.compareTo(most) > 0)
        .findFirst()
        .orElse(SPANS.get(SPANS.size() - 1));
  }

  private static double share(Duration part, Duration whole) {
    return Math.max(0, Math.min(1, (double) part.toMillis() / whole.toMillis()));
  }

  private static int x(double share) {
    return LEFT + (int) Math.round(share * (RIGHT - LEFT));
  }

  private static int y(double share) {
    return BOTTOM - (int) Math.round(share * (BOTTOM - TOP));
  }
}
