package io.tarmac4j.merger.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Outcome;

/** Masks secrets in a job's outcome and log, and bounds their length, before they are sent. */
record OutcomeSanitizer(Config config) implements Outcome.Visitor<Outcome> {
  private static final int LINE = 300;
  private static final int REASON = 2000;
  private static final int COMMENT = 80_000;
  private static final int LOG_BYTES = 64 * 1024;
  private static final String GAP = "\n[...]\n";

  @Override
  public Outcome refused(Outcome.Refused it) {
    return new Outcome.Refused(it.proposal(), it.beneath(), of(it.finding()), it.skip());
  }

  @Override
  public Outcome.Failed failed(Outcome.Failed it) {
    return new Outcome.Failed(it.stack(), of(it.finding()));
  }

  @Override
  public Outcome skipped(Outcome.Skipped it) {
    return new Outcome.Skipped(it.stack(), of(it.finding()));
  }

  @Override
  public Outcome declined(Outcome.Declined it) {
    return new Outcome.Declined(of(it.finding()));
  }

  @Override
  public Outcome stale(Outcome.Stale it) {
    return new Outcome.Stale(it.reason(), it.failure() == null ? null : failed(it.failure()));
  }

  @Override
  public Outcome outage(Outcome.Outage it) {
    return new Outcome.Outage(line(it.reason(), REASON));
  }

  @Override
  public Outcome passed(Outcome.Passed it) {
    return it;
  }

  @Override
  public Outcome staged(Outcome.Staged it) {
    return it;
  }

  @Override
  public Outcome withdrawn(Outcome.Withdrawn it) {
    return it;
  }

  @Override
  public Outcome landed(Outcome.Landed it) {
    return it;
  }

  @Override
  public Outcome stopped(Outcome.Stopped it) {
    return it;
  }

  @Override
  public Outcome previewed(Outcome.Previewed it) {
    return it;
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
        line(finding.summary(), LINE),
        headAndTail(config.scrub(finding.comment()), COMMENT),
        finding.tests());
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

  /** The nearest index that does not split a surrogate pair. */
  private static int whole(String text, int index) {
    return Character.isLowSurrogate(text.charAt(index)) ? index + 1 : index;
  }
}
