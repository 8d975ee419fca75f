package io.tarmac4j.merger.gate;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.plugin.Decision;
import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/** The built-in rules in three groups, cheapest first. Each check returns the first objection. */
public final class Gates {
  /**
   * An approval that stands, and the state of its proposal.
   *
   * @param revision the commit that was approved, if the approval names one
   * @param source the branch's name
   * @param tip where the branch is now; null if it is gone
   * @param votes the trusted reviewers' votes
   */
  public record Approval(
      Target rules,
      @Nullable String revision,
      String source,
      @Nullable ObjectId tip,
      List<Vote> votes) {}

  /**
   * What a proposal would add to history.
   *
   * @param commits its commits that have not landed
   * @param message its rendered commit message
   */
  public record Content(Target rules, Forge forge, List<RevCommit> commits, String message) {}

  /**
   * What a proposal does to the tree.
   *
   * @param operator the operator's settings, without those of the tree
   * @param changed the paths that merging it changes
   * @param fromFork whether it comes from another repository
   */
  public record Effect(
      Target operator, TreeReader trees, List<TreeReader.Entry> changed, boolean fromFork) {}

  private Gates() {}

  public static Decision check(Approval approval) throws IOException {
    return first(approval, List.of(new ApprovedCommit(), new VotingCriteria()));
  }

  public static Decision check(Content content) throws IOException {
    return first(content, List.of(new MessageLength(), new AllowedContributors()));
  }

  public static Decision check(Effect effect) throws IOException {
    return first(effect, List.of(new SafePaths(), new ReadableSettings(), new ForkedLfs()));
  }

  private static <T> Decision first(T subject, List<Gate<T>> gates) throws IOException {
    for (Gate<T> gate : gates) {
      Decision decision = gate.check(subject);
      if (!(decision instanceof Decision.Pass)) {
        return decision;
      }
    }
    return Decision.pass();
  }
}
