package io.tarmac4j.router.queue.rules;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Finding;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What people are told about the checks of an outside CI. */
public final class CiFindings {
  private static final int IN_SUMMARY = 3;
  private static final int IN_COMMENT = 50;

  private CiFindings() {}

  /** The checks that have not passed, as in "build (pending), test (missing)". */
  public static String unfinished(List<CommitCheck> checks) {
    List<String> open = open(checks).stream().map(CiFindings::withState).toList();
    return open.isEmpty() ? "every check has passed" : some(open);
  }

  static Finding failed(String commit, List<CommitCheck> failed) {
    String names = some(failed.stream().map(CiFindings::name).toList());
    String link = failed.get(0).url();
    return new Finding(
        (failed.size() == 1 ? "the check " : "the checks ")
            + names
            + " failed"
            + (link == null ? "" : ": " + link),
        "The CI failed on the staged commit %s:\n\n%s".formatted(commit, lines(failed)));
  }

  static Finding timedOut(
      String commit, List<CommitCheck> checks, Duration timeout, @Nullable String error) {
    String why = error == null ? unfinished(checks) : "its checks cannot be read";
    return new Finding(
        "the CI gave no result in %d s: %s".formatted(timeout.toSeconds(), why),
        ("Skipped for now, since the CI gave no result for the staged commit %s in %d seconds."
                + " It stays approved, and will be tried again.\n\n%s%s")
            .formatted(
                commit,
                timeout.toSeconds(),
                lines(open(checks)),
                error == null ? "" : "\n\nThe checks cannot be read: " + error));
  }

  private static List<CommitCheck> open(List<CommitCheck> checks) {
    return checks.stream().filter(it -> it.state() != CommitCheck.State.SUCCESS).toList();
  }

  private static String some(List<String> names) {
    int more = names.size() - IN_SUMMARY;
    return names.stream().limit(IN_SUMMARY).collect(joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }

  private static String lines(List<CommitCheck> checks) {
    return checks.stream()
        .limit(IN_COMMENT)
        .map(it -> "- " + withState(it) + (it.url() == null ? "" : " " + it.url()))
        .collect(joining("\n"));
  }

  private static String withState(CommitCheck check) {
    return name(check) + " (" + check.state() + ")";
  }

  /** A glob may match a name that the proposal's own CI file chose. */
  private static String name(CommitCheck check) {
    String line = check.name().replaceAll("[\\p{Cntrl}\\v]+", " ");
    return line.replaceFirst("^(.{100}).+", "$1...");
  }
}
