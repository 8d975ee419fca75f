package io.tarmac4j.forge.plain;

import io.tarmac4j.model.Vote;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Part of a proposal's record: commits that would be forgotten if a branch were rewritten.
 *
 * @param tips where its branch was when it was proposed or approved
 * @param forkPoints the last commits that it then shared with its prerequisite's branch
 */
record SeenCommits(List<String> tips, List<String> forkPoints) {
  static final SeenCommits NONE = new SeenCommits(List.of(), List.of());
  private static final int MOST = 20;

  SeenCommits {
    tips = List.copyOf(Objects.requireNonNullElse(tips, List.of()));
    forkPoints = List.copyOf(Objects.requireNonNullElse(forkPoints, List.of()));
  }

  /** Every commit that the record's branch is known to have been at. */
  static List<String> knownTips(ProposalRecord record) {
    return Stream.concat(
            record.seenCommits().tips().stream(), record.votes().stream().map(Vote::commit))
        .filter(Objects::nonNull)
        .toList();
  }

  SeenCommits with(String tip, List<String> shared) {
    return new SeenCommits(latest(tips, List.of(tip)), latest(forkPoints, shared));
  }

  SeenCommits withoutForkPoints() {
    return new SeenCommits(tips, List.of());
  }

  private static List<String> latest(List<String> old, List<String> more) {
    List<String> all = Stream.concat(old.stream(), more.stream()).distinct().toList();
    return all.subList(Math.max(0, all.size() - MOST), all.size());
  }
}
