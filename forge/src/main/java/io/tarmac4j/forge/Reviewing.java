package io.tarmac4j.forge;

import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Vote;
import org.jspecify.annotations.Nullable;

/** Review from the command line, for a forge that has no web pages. */
public interface Reviewing {
  /** The person who runs the command. */
  Person caller();

  /**
   * Opens or updates the proposal of a branch.
   *
   * @param message the commit message; null leaves it as it is
   * @param prerequisite a branch that must land first; null leaves it as it is, empty removes it
   * @param approve whether to approve the branch's tip as well
   */
  Proposal propose(
      String branch,
      @Nullable String message,
      @Nullable String prerequisite,
      boolean approve,
      Person who);

  /** Records a vote on the branch's tip, replacing the voter's earlier one. */
  default Proposal vote(String branch, Vote.Kind kind, Person who) {
    return vote(branch, kind, null, who);
  }

  /** The same with a comment, if one is given. */
  Proposal vote(String branch, Vote.Kind kind, @Nullable String comment, Person who);

  Proposal comment(String branch, String text, Person who);

  /** Sets Needs review, if the proposal is Approved. */
  Proposal unapprove(String branch, Person who);

  /** Sets Rejected. Votes and comments stay. */
  Proposal close(String branch, Person who);

  /** Approves the tip of a branch that has been proposed. */
  Proposal approve(String branch, Person who);
}
