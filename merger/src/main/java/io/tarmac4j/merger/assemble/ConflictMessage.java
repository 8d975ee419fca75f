package io.tarmac4j.merger.assemble;

import static java.util.stream.Collectors.joining;

import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.Finding;
import java.util.List;

/** Describes a conflict for the proposal's author. */
final class ConflictMessage {
  private static final int IN_SUMMARY = 3;
  private static final int IN_COMMENT = 100;

  private ConflictMessage() {}

  /** The comment begins with what was being done, such as "Merging it". */
  static MergeStrategy.Blocked in(TreeMergeResult merged, String doing) {
    List<String> paths = merged.conflicts();
    return new MergeStrategy.Blocked(
        new Finding(
            "conflicts in " + list(paths, IN_SUMMARY, ", "),
            doing
                + " conflicts in:\n\n  "
                + list(paths, IN_COMMENT, "\n  ")
                + "\n\nBring the branch up to date with the target, and have it approved again."));
  }

  private static String list(List<String> paths, int most, String separator) {
    return paths.stream()
            .limit(most)
            .map(path -> path.replaceAll("\\p{Cntrl}", "?"))
            .collect(joining(separator))
        + (paths.size() > most ? separator + "and " + (paths.size() - most) + " more" : "");
  }
}
