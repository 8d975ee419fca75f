package io.tarmac4j.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What merging a proposal now would change, its prerequisite's changes left out.
 *
 * @param sourceTip the commit that was merged
 * @param targetTip the commit that it was merged into
 * @param files how many files change
 * @param added lines added
 * @param removed lines removed
 * @param diff the unified diff, cut with a note if it is very long
 * @param problem why there is no preview, such as a deleted branch
 */
public record Preview(
    String proposal,
    String sourceTip,
    String targetTip,
    int files,
    int added,
    int removed,
    List<String> conflicts,
    String diff,
    @Nullable String problem) {
  public Preview withoutDiff() {
    return new Preview(
        proposal, sourceTip, targetTip, files, added, removed, conflicts, "", problem);
  }
}
