package io.tarmac4j.merger;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.CheckReport;
import io.tarmac4j.model.messages.Outcome;
import java.util.List;

/**
 * Says how a job ended, for the log.
 *
 * @param namesCheck whether the job asked for one named check
 */
record OutcomeText(boolean namesCheck) implements Outcome.Visitor<String> {
  @Override
  public String passed(Outcome.Passed it) {
    CheckReport report = it.stack().checks();
    if (namesCheck || report == null || !report.partial()) {
      return "passed";
    }
    var touched = report.touched().values().stream().flatMap(List::stream).distinct().sorted();
    return "it merges; its checks run as jobs of their own: " + touched.toList();
  }

  @Override
  public String staged(Outcome.Staged it) {
    return "staged on " + it.ref() + " for the CI";
  }

  @Override
  public String failed(Outcome.Failed it) {
    return it.finding().summary();
  }

  @Override
  public String skipped(Outcome.Skipped it) {
    // Cron has no dashboard, so the log has the details.
    Finding why = it.finding();
    return why.comment().contains(why.summary())
        ? why.comment()
        : why.summary() + "\n" + why.comment();
  }

  @Override
  public String refused(Outcome.Refused it) {
    return it.proposal() + ": " + it.finding().summary();
  }

  @Override
  public String withdrawn(Outcome.Withdrawn it) {
    return it.proposal() + ": " + it.reason();
  }

  @Override
  public String landed(Outcome.Landed it) {
    return "already landed";
  }

  @Override
  public String declined(Outcome.Declined it) {
    return it.finding().summary();
  }

  @Override
  public String stale(Outcome.Stale it) {
    return it.reason();
  }

  @Override
  public String outage(Outcome.Outage it) {
    return it.reason();
  }

  @Override
  public String stopped(Outcome.Stopped it) {
    return "stopped";
  }

  @Override
  public String previewed(Outcome.Previewed it) {
    return "previewed";
  }
}
