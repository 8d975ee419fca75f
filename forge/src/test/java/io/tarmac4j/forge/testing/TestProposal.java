package io.tarmac4j.forge.testing;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One proposal of a {@link TestForge}. Two are equal if they are of the same branch. */
public final class TestProposal {
  private final TestForge story;
  private final String branch;
  private final @Nullable String madeUpCommit;

  TestProposal(TestForge story, String branch, @Nullable String madeUpCommit) {
    this.story = story;
    this.branch = branch;
    this.madeUpCommit = madeUpCommit;
  }

  static TestCommit firstCommit(TestRemote remote, String branch) {
    return remote.commit(branch).file(branch + ".txt", branch + "\n").message("Write " + branch);
  }

  /** Names a prerequisite. A branch that {@code propose} has just made is moved on top of it. */
  public TestProposal after(TestProposal prerequisite) {
    if (tip().equals(madeUpCommit)) {
      firstCommit(story.remote(), branch).from(prerequisite.branch).push();
    }
    return after(prerequisite.branch);
  }

  /** Names a prerequisite branch, and leaves the commits alone. */
  public TestProposal after(String prerequisite) {
    story
        .forge()
        .reviewCommands()
        .orElseThrow()
        .propose(branch, null, prerequisite, false, TestForge.ADA);
    return this;
  }

  /** Pushes one more commit; after {@link #approve()} that is an unapproved change. */
  public TestProposal file(String path, String text) {
    story.remote().commit(branch).file(path, text).push();
    return this;
  }

  public TestProposal message(String message) {
    story
        .forge()
        .reviewCommands()
        .orElseThrow()
        .propose(branch, message, null, false, TestForge.ADA);
    return this;
  }

  /** A vote by {@link TestForge#person}. */
  public TestProposal vote(String voter, Vote.Kind kind) {
    story.forge().reviewCommands().orElseThrow().vote(branch, kind, TestForge.person(voter));
    return this;
  }

  /** Approves the present tip. */
  public TestProposal approve() {
    return approve(TestForge.GRACE);
  }

  public TestProposal approve(Person reviewer) {
    story.forge().reviewCommands().orElseThrow().approve(branch, reviewer);
    return this;
  }

  /** Takes the approval back. */
  public TestProposal withdraw() {
    story.forge().conclude(change(), Status.NEEDS_REVIEW, null);
    return this;
  }

  /** The proposal's id, which is its branch's name. */
  public String id() {
    return branch;
  }

  public String tip() {
    return story.remote().tip(branch);
  }

  /** As the forge shows it now. */
  public Proposal read() {
    return story.forge().find(branch).orElseThrow();
  }

  public Change change() {
    return read().change();
  }

  public Status status() {
    return read().status();
  }

  public List<String> comments() {
    return story.forge().comments(read());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TestProposal proposal && proposal.branch.equals(branch);
  }

  @Override
  public int hashCode() {
    return branch.hashCode();
  }

  @Override
  public String toString() {
    return branch;
  }
}
