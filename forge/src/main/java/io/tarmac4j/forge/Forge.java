package io.tarmac4j.forge;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Comment;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The proposals of one target. Proposals and votes are read afresh by each call. Any thread may
 * call, and any call may throw {@link ForgeException}.
 */
public interface Forge extends AutoCloseable {
  /** The branch that proposals land on. */
  Branch trunk();

  /**
   * Tells apart the repositories of one {@link ForgeProvider#repositoryGroup}, if it has several.
   */
  default String repositoryId() {
    return "";
  }

  /** All Approved proposals. It throws rather than return a partial list. */
  List<Proposal> approved();

  /** As {@link #approved}, for the router: it may also answer comments and record approvals. */
  default ForgePoll poll() {
    return ForgePoll.of(approved());
  }

  /** The proposals that can still land. */
  List<Proposal> open();

  /** As {@link #open}, but it may use what a poll has just found, to save requests. */
  default List<Proposal> openAtLastPoll() {
    return open();
  }

  /**
   * The proposal into this target with this id, URL or source branch; an open one before others.
   */
  Optional<Proposal> find(String name);

  /** The present state of a change's proposal. */
  default Optional<Proposal> find(Change change) {
    return find(Objects.requireNonNullElse(change.url(), change.proposal()));
  }

  /** The proposals of its prerequisite branch into this target, except Superseded ones. */
  List<Proposal> prerequisites(Proposal proposal);

  /** What the forge remembers of the commits of its prerequisite branch. */
  default PrerequisiteTips prerequisiteTips(Proposal proposal) {
    return PrerequisiteTips.NONE;
  }

  /** Where to fetch its source from. */
  Branch source(Proposal proposal);

  /** The latest vote of each trusted reviewer, and the reviews that are pending. */
  List<Vote> votes(Proposal proposal);

  /** The earliest time at which the source is known to have been at the approved commit. */
  default Instant approvedCommitSince(Proposal proposal) {
    return proposal.change().approvedAt();
  }

  /** Its author, reviewer, votes and bugs. */
  Review review(Proposal proposal);

  /** Its comments, oldest first. */
  List<String> comments(Proposal proposal);

  /** Its votes and comments, for people to read. */
  default ProposalDetails details(Proposal proposal) {
    var undated = comments(proposal).stream().map(text -> new Comment(text, null, null));
    return new ProposalDetails(proposal, votes(proposal), undated.toList());
  }

  /** The details of every open proposal. */
  default List<ProposalDetails> openDetails() {
    return open().stream().map(this::details).toList();
  }

  /** As {@link #find(String)}, for a try. A forge may open a proposal if the branch has none. */
  default Optional<Proposal> findOrOpen(String name, Person requester) {
    return find(name);
  }

  /** Whether a commit author's address belongs to one of {@code allowed_contributors}. */
  boolean isAmong(String email, List<String> allowed);

  /**
   * Records a lander's approval, as a new one even if the proposal is Approved already. Some forges
   * also open the proposal if there is none. An unknown name or commit is a permanent error.
   *
   * @param commit the commit, perhaps abbreviated; null for the source's tip
   * @return the proposal as it now is
   */
  Proposal approve(String name, @Nullable String commit, Person lander);

  /** Comments on a change's proposal, unless a comment with this key is there already. */
  void comment(Change change, String key, String text);

  /**
   * Sets the status if the change's approval still stands, and otherwise does nothing.
   *
   * @param mergedRevision for Merged, the commit that landed it
   */
  void conclude(Change change, Status status, @Nullable String mergedRevision);

  /**
   * Deletes a Merged proposal's branch, unless it is a fork's, has moved, or is still in use. A
   * forge whose dependents must be retargeted first does this in {@link #conclude} instead.
   *
   * @param trunks the names of the branches that targets land on
   */
  default void deleteLandedBranch(Change change, Set<String> trunks) {}

  /**
   * The latest state of each check on a commit of the target's repository, from every page. A forge
   * that has no checks gives none.
   */
  default List<CommitCheck> checks(String commit) {
    return List.of();
  }

  /** Asks the forge to bring the diff that it shows up to date, if it shows one. */
  default void refreshDiff(Proposal proposal) {}

  /** How long to wait between refreshes of the previews, unless something hints at a change. */
  default Duration restBetweenPreviews() {
    return Duration.ZERO;
  }

  /**
   * Tests the bot's access, and returns a one-line result. It throws if something must be fixed.
   */
  String check();

  /** Whether {@link #check} also tests that the bot may push to trunk. */
  default boolean checksPushAccess() {
    return false;
  }

  /** The review commands, unless people review on the forge's own pages. */
  default Optional<Reviewing> reviewCommands() {
    return Optional.empty();
  }

  /** What the forge needs beyond this interface, if its proposals are pull requests. */
  default Optional<PullRequests> pullRequests() {
    return Optional.empty();
  }

  @Override
  default void close() {}
}
