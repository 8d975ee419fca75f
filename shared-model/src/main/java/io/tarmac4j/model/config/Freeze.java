package io.tarmac4j.model.config;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import java.time.zone.ZoneOffsetTransition;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The times of each week at which a target is paused.
 *
 * @param periods they may overlap
 */
public record Freeze(List<Weekly> periods) {
  public static final Freeze NEVER = new Freeze(List.of());

  private static final String TIME = "([A-Za-z]+) +(\\d{1,2}):([0-5]\\d)";
  private static final Pattern FORM =
      Pattern.compile(TIME + " *[-\u2013\u2014] *" + TIME + "(?: +(\\S+))?");
  private static final Duration WEEK = Duration.ofDays(7);

  /** One period. Both ends are clock times, counted from the start of a Monday. */
  public record Weekly(Duration start, Duration end, ZoneId zone) {
    private Stream<ZonedDateTime> endIfAt(Instant now) {
      LocalDateTime monday =
          now.atZone(zone)
              .toLocalDate()
              .with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY))
              .atStartOfDay();
      return Stream.of(monday.minusWeeks(1), monday)
          .filter(week -> !now.isBefore(at(week.plus(start)).toInstant()))
          .map(week -> at(week.plus(end)).withLaterOffsetAtOverlap())
          .filter(until -> now.isBefore(until.toInstant()));
    }

    /** A time that the clocks skip counts as the moment of the change. */
    private ZonedDateTime at(LocalDateTime time) {
      ZoneOffsetTransition change = zone.getRules().getTransition(time);
      return change != null && change.isGap()
          ? change.getInstant().atZone(zone)
          : time.atZone(zone);
    }
  }

  /** Reads periods separated by commas or lines, or throws an IllegalArgumentException. */
  public static Freeze parse(String text) {
    List<Matcher> all =
        Stream.of(text.split("[,\\n]", -1)).filter(it -> !it.isBlank()).map(Freeze::match).toList();
    if (all.stream().map(it -> it.group(7) == null).distinct().count() > 1) {
      throw new IllegalArgumentException("give each period a time zone, or none of them");
    }
    return new Freeze(all.stream().map(Freeze::period).toList());
  }

  /** When the period that holds at this instant ends; of several, the last. */
  public Optional<ZonedDateTime> until(Instant now) {
    return periods.stream()
        .flatMap(it -> it.endIfAt(now))
        .max(Comparator.comparing(ZonedDateTime::toInstant));
  }

  private static Matcher match(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "'" + text.strip() + "' is not of the form Fri 16:00 - Mon 08:00 Europe/Berlin");
    }
    return form;
  }

  private static Weekly period(Matcher form) {
    Duration start = time(form, 1);
    Duration end = time(form, 4);
    if (start.equals(end)) {
      throw new IllegalArgumentException("'" + form.group() + "' ends when it begins");
    }
    return new Weekly(start, end.compareTo(start) < 0 ? end.plus(WEEK) : end, zone(form.group(7)));
  }

  private static Duration time(Matcher form, int group) {
    String name = form.group(group);
    DayOfWeek day =
        Stream.of(DayOfWeek.values())
            .filter(it -> name.length() >= 3 && it.name().startsWith(name.toUpperCase(Locale.ROOT)))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("'" + name + "' is not a day from Mon to Sun"));
    Duration clock =
        Duration.ofHours(Long.parseLong(form.group(group + 1)))
            .plusMinutes(Long.parseLong(form.group(group + 2)));
    if (clock.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException("'" + form.group() + "' has a time after 24:00");
    }
    Duration time = clock.plusDays(day.getValue() - 1L);
    return time.equals(WEEK) ? Duration.ZERO : time;
  }

  private static ZoneId zone(@Nullable String name) {
    try {
      return name == null ? ZoneId.systemDefault() : ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "'" + name + "' is not a time zone such as Europe/Berlin or UTC", e);
    }
  }
}
