package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Outcome;

/** Makes what a job found fit to leave the merger: free of secrets, and of a bounded length. */
final class OutcomeSanitizer {
  private static final int LINE = 300;
  private static final int REASON = 2000;
  private static final int COMMENT = 80_000;
  private static final int LOG_BYTES = 64 * 1024;
  private static final String GAP = "\n[...]\n";

  private final Config config;

  OutcomeSanitizer(Config config) {
    this.config = config;
  }

  Outcome of(Outcome outcome) {
    if (outcome instanceof Outcome.Refused it) {
      return new Outcome.Refused(it.proposal(), it.beneath(), of(it.finding()), it.skip());
    } else if (outcome instanceof Outcome.Failed it) {
      return new Outcome.Failed(it.stack(), of(it.finding()));
    } else if (outcome instanceof Outcome.Skipped it) {
      return new Outcome.Skipped(it.stack(), of(it.finding()));
    } else if (outcome instanceof Outcome.Declined it) {
      return new Outcome.Declined(of(it.finding()));
    } else if (outcome instanceof Outcome.Stale it && it.failure() != null) {
      return new Outcome.Stale(it.reason(), (Outcome.Failed) of(it.failure()));
    } else if (outcome instanceof Outcome.Outage it) {
      return new Outcome.Outage(line(it.reason(), REASON));
    }
    return outcome;
  }

  /** The head and the tail of the commands' output. */
  String log(String log) {
    String kept = log;
    for (int chars = LOG_BYTES; kept.getBytes(UTF_8).length > LOG_BYTES; chars = chars * 7 / 8) {
      kept = headAndTail(log, chars);
    }
    return kept;
  }

  private Finding of(Finding finding) {
    return new Finding(
        line(finding.summary(), LINE), headAndTail(config.scrub(finding.comment()), COMMENT));
  }

  private String line(String text, int most) {
    String line = config.scrub(text).replaceAll("[\\p{Cntrl}\\v]+", " ").strip();
    return line.length() <= most ? line : line.substring(0, whole(line, most)) + "...";
  }

  private static String headAndTail(String text, int most) {
    int half = (most - GAP.length()) / 2;
    return text.length() <= most
        ? text
        : text.substring(0, whole(text, half))
            + GAP
            + text.substring(whole(text, text.length() - half));
  }

  /** A place to cut that splits no character. */
  private static int whole(String text, int index) {
    return Character.isLowSurrogate(text.charAt(index)) ? index + 1 : index;
  }
}
