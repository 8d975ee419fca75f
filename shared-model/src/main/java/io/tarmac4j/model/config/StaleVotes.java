package io.tarmac4j.model.config;

import io.tarmac4j.model.Vote;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Whether an Approve vote on an earlier commit counts. A vote against always does. */
public enum StaleVotes {
  COUNT,
  DISMISS;

  /** The target's {@code stale_votes}, or else its forge's default. */
  public static StaleVotes of(Target target) {
    return target
        .find(Keys.STALE_VOTES)
        .orElseGet(() -> ForgeRegistry.find(target.forge()).orElseThrow().staleVotes());
  }

  /**
   * The votes that count for a commit.
   *
   * @param since a time at which the source was known to be at that commit
   */
  public List<Vote> counted(List<Vote> votes, @Nullable String commit, Instant since) {
    return votes.stream()
        .filter(
            vote -> this == COUNT || vote.kind() != Vote.Kind.APPROVE || isOn(vote, commit, since))
        .toList();
  }

  private static boolean isOn(Vote vote, @Nullable String commit, Instant since) {
    return vote.commit() != null
        ? vote.commit().equals(commit)
        : vote.time() != null && vote.time().isAfter(since);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
