package io.tarmac4j.router.web.dashboard;

import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.status.Formats;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/**
 * What every page shows around its content.
 *
 * @param canLogIn whether there is a token that this reader has not given
 * @param formKey empty unless the reader is logged in
 */
public record PageFrame(
    Instant now, List<Report.Heartbeat> mergers, boolean canLogIn, String formKey) {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  public boolean loggedIn() {
    return !formKey.isEmpty();
  }

  public String capacity() {
    int slots = mergers.stream().mapToInt(Report.Heartbeat::slots).sum();
    return mergers.isEmpty()
        ? "No merger is connected"
        : Formats.count(mergers.size(), "merger") + ", " + Formats.count(slots, "slot");
  }

  public String since(Instant then) {
    return Formats.since(then, now);
  }

  public static String exactly(Instant time) {
    return CLOCK.format(time);
  }
}
