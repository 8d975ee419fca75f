package io.tarmac4j.forge.testing;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Vote;
import org.jspecify.annotations.Nullable;

/**
 * A forge with one empty target, and what its users can do to it. The people are those of {@link
 * TestForge}: Ada owns the sources, Grace is a trusted reviewer, and so is whoever else votes.
 */
public interface ForgeFixture extends AutoCloseable {
  /** The forge as the bot has it; the same one at each call. */
  Forge forge();

  /** The target's repository, whose trunk is {@code main}. */
  TestRemote trunk();

  /** The repository that proposed branches are in: the target's, or a fork of it. */
  default TestRemote sources() {
    return trunk();
  }

  /** Ada proposes a branch that is in {@link #sources()}, and gets the proposal's id. */
  String propose(String branch, @Nullable String message, @Nullable String prerequisiteBranch);

  /** Grace approves the source's present tip, later than any approval before. */
  void approve(String id);

  /** Grace sets the proposal back to Needs review. */
  void withdraw(String id);

  void vote(String id, Person reviewer, Vote.Kind kind);

  /** The commit message of a proposal that was made with this text. */
  default String commitMessage(String id, String text) {
    return text;
  }

  /** Whether a proposal can lack a commit message. */
  default boolean allowsNoMessage() {
    return true;
  }

  /** What a vote of this kind reads as, on a forge that has fewer kinds. */
  default Vote.Kind recorded(Vote.Kind kind) {
    return kind;
  }

  /** How {@code allowed_contributors} names this person. */
  String contributor(Person person);

  /** Begins or ends an outage of the forge. */
  void outage(boolean down);

  @Override
  void close();
}
