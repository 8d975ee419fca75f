package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.ProposalDetails;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the remote keeps about one proposal; its components are the stored format.
 *
 * @param branch the source branch, which is also the proposal's id
 * @param approval its latest approval
 * @param votes the latest vote of each reviewer
 * @param comments oldest first
 * @param mergedRevision the commit that landed it
 * @param replaces the time of the last approval of an earlier proposal of this branch name
 * @param proposedAt the tips when it was last proposed
 * @param seen commits that its branch and its prerequisite have had
 */
record ProposalRecord(
    String branch,
    Status status,
    Person proposer,
    Text text,
    @Nullable Approval approval,
    List<Vote> votes,
    List<Comment> comments,
    @Nullable String mergedRevision,
    @Nullable Instant replaces,
    @Nullable Tips proposedAt,
    @Nullable SeenCommits seen) {

  /** Where the source branch and the target branch were. */
  record Tips(String source, String target) {}

  record Text(
      @Nullable String commitMessage,
      @Nullable String description,
      @Nullable String prerequisite) {}

  record Approval(@Nullable String revision, Instant time, Person reviewer) {
    Approval {
      Objects.requireNonNull(time, "the approval has no time");
      requireWhole(reviewer);
      if (revision != null && !revision.matches("[0-9a-f]{40}")) {
        throw new IllegalArgumentException("the approved revision is not a commit id");
      }
    }
  }

  record Comment(String key, String text, @Nullable Instant time, @Nullable Person author) {
    Comment {
      Objects.requireNonNull(key, "a comment has no key");
      Objects.requireNonNull(text, "a comment has no text");
    }

    /** A comment written now. The bot's have no author. */
    Comment(String key, String text, @Nullable Person author) {
      this(key, text, Instant.now().truncatedTo(ChronoUnit.SECONDS), author);
    }

    io.tarmac4j.model.Comment shown() {
      return new io.tarmac4j.model.Comment(text, time, author == null ? null : author.name());
    }
  }

  ProposalRecord {
    Objects.requireNonNull(branch, "it has no branch");
    Objects.requireNonNull(status, "it has no status");
    Objects.requireNonNull(text, "it has no text");
    requireWhole(proposer);
    votes = List.copyOf(Objects.requireNonNull(votes, "it has no votes"));
    comments = List.copyOf(Objects.requireNonNull(comments, "it has no comments"));
    for (Vote vote : votes) {
      Objects.requireNonNull(vote.kind(), "a vote has no kind");
      requireWhole(vote.reviewer());
    }
  }

  /** A new proposal, which inherits nothing from an earlier one of the same name. */
  static ProposalRecord open(
      String branch, Person proposer, Text text, @Nullable ProposalRecord earlier) {
    Instant replaces = earlier == null ? null : earlier.lastApproved();
    return new ProposalRecord(
        branch,
        Status.NEEDS_REVIEW,
        proposer,
        text,
        null,
        List.of(),
        List.of(),
        null,
        replaces,
        null,
        null);
  }

  ProposalRecord with(Tips tips) {
    return edit(it -> it.proposedAt = tips);
  }

  ProposalRecord with(Text edited) {
    return edit(it -> it.text = edited);
  }

  ProposalRecord with(SeenCommits now) {
    return edit(it -> it.seen = now);
  }

  SeenCommits seenCommits() {
    return Objects.requireNonNullElse(seen, SeenCommits.NONE);
  }

  ProposalRecord with(Status next, @Nullable String merged) {
    return edit(
        it -> {
          it.status = next;
          it.mergedRevision = merged;
        });
  }

  /**
   * An approval is identified by its time, so each is later than the last even if clocks differ.
   */
  ProposalRecord approved(String revision, Person reviewer, Instant now) {
    var next = new Approval(revision, next(now), reviewer);
    return with(Status.APPROVED, null).edit(it -> it.approval = next);
  }

  ProposalRecord voted(Person who, Vote.Kind kind, @Nullable String commit, Instant now) {
    var vote = new Vote(who, kind, commit, next(now));
    String voter = key(vote.reviewer());
    var others = votes.stream().filter(other -> !key(other.reviewer()).equalsIgnoreCase(voter));
    var all = Stream.concat(others, Stream.of(vote)).toList();
    return edit(it -> it.votes = all);
  }

  /** Unchanged if the comment is there already, or is about an earlier proposal of this name. */
  ProposalRecord with(Comment comment, Change about) {
    boolean earlier =
        replaces != null
            && about.approvedAt().isAfter(Instant.EPOCH)
            && !about.approvedAt().isAfter(replaces);
    return earlier ? this : with(comment);
  }

  ProposalRecord with(Comment comment) {
    if (comments.stream().anyMatch(other -> other.key().equals(comment.key()))) {
      return this;
    }
    var all = Stream.concat(comments.stream(), Stream.of(comment)).toList();
    return edit(it -> it.comments = all);
  }

  /** With the optional fields of its previous state, except those of a vote that was just cast. */
  ProposalRecord completedFrom(ProposalRecord earlier, String voter) {
    if (!earlier.status.isOpen()) {
      return this;
    }
    return edit(
        it -> {
          it.votes =
              votes.stream()
                  .map(
                      vote ->
                          vote.time() != null || key(vote.reviewer()).equalsIgnoreCase(voter)
                              ? vote
                              : earlier.votes.stream()
                                  .filter(
                                      old ->
                                          old.reviewer().equals(vote.reviewer())
                                              && old.kind() == vote.kind())
                                  .findAny()
                                  .orElse(vote))
                  .toList();
          it.comments =
              comments.stream()
                  .map(
                      comment ->
                          comment.time != null
                              ? comment
                              : earlier.comments.stream()
                                  .filter(
                                      old ->
                                          old.key.equals(comment.key)
                                              && old.text.equals(comment.text))
                                  .findAny()
                                  .orElse(comment))
                  .toList();
          it.seen =
              earlier.seen == null || Objects.equals(text.prerequisite, earlier.text.prerequisite)
                  ? earlier.seen
                  : earlier.seen.withoutForkPoints();
        });
  }

  /** The commit that was last approved, or else proposed. */
  @Nullable String lastRevision() {
    return approval == null && proposedAt != null ? proposedAt.source() : approvedRevision();
  }

  @Nullable String approvedRevision() {
    return approval == null ? null : approval.revision();
  }

  ProposalDetails details() {
    return new ProposalDetails(proposal(), votes, comments.stream().map(Comment::shown).toList());
  }

  Proposal proposal() {
    String prerequisite = text.prerequisite();
    return new Proposal(
        branch,
        null,
        status,
        new Proposal.Source("", branch),
        prerequisite == null ? null : new Proposal.Source("", prerequisite),
        text.commitMessage(),
        text.description(),
        proposer.nick(),
        approval == null
            ? null
            : new Proposal.Approval(
                approval.revision(), approval.time(), approval.reviewer().nick()),
        false,
        mergedRevision);
  }

  /** A time later than every approval and vote, so that their order is known. */
  private Instant next(Instant now) {
    return Stream.concat(Stream.of(lastApproved()), votes.stream().map(Vote::time))
        .filter(Objects::nonNull)
        .map(last -> last.plusMillis(1))
        .reduce(
            now.truncatedTo(ChronoUnit.MILLIS), (one, other) -> one.isAfter(other) ? one : other);
  }

  private ProposalRecord edit(Consumer<Editable> change) {
    var it = new Editable();
    change.accept(it);
    return new ProposalRecord(
        branch,
        it.status,
        proposer,
        it.text,
        it.approval,
        it.votes,
        it.comments,
        it.mergedRevision,
        replaces,
        it.proposedAt,
        it.seen);
  }

  /** The components that change during a proposal's life. */
  private final class Editable {
    Status status = status();
    Text text = text();
    @Nullable Approval approval = approval();
    List<Vote> votes = votes();
    List<Comment> comments = comments();
    @Nullable String mergedRevision = mergedRevision();
    @Nullable Tips proposedAt = proposedAt();
    @Nullable SeenCommits seen = seen();
  }

  private @Nullable Instant lastApproved() {
    return approval == null ? replaces : approval.time();
  }

  private static String key(Person person) {
    return Objects.requireNonNullElse(person.email(), person.nick());
  }

  private static void requireWhole(Person person) {
    Objects.requireNonNull(person, "a person is missing");
    Objects.requireNonNull(person.nick(), "a person has no nick");
    Objects.requireNonNull(person.name(), "a person has no name");
  }
}
