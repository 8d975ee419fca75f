package io.tarmac4j.merger.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.Forge;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/** The rules on a proposal's approval and commits. Each check returns its first objection. */
public final class ProposalGates {
  /** Commit messages are limited, since events and chat carry them too. */
  public static final int MOST_MESSAGE_BYTES = 64 * 1024;

  /** Checking an author costs forge requests, so stop after this many that are not allowed. */
  private static final int MOST_NAMED = 10;

  private ProposalGates() {}

  /** Checks an approval that stands. The source's {@code tip} is null if the branch is gone. */
  public static Optional<Finding> checkApproval(
      Target rules, Forge forge, Proposal proposal, @Nullable ObjectId tip, Review review) {
    return approvedCommit(proposal.change().revision(), proposal.source().branch(), tip)
        .or(() -> VoteGates.check(rules, forge, proposal, review));
  }

  /** The approval must name a commit by its full id, and the branch must be at that commit. */
  private static Optional<Finding> approvedCommit(
      @Nullable String revision, String source, @Nullable ObjectId tip) {
    if (revision == null) {
      return reject(
          "the approval names no revision",
          "The approval names no revision, so it is not known which commit was reviewed."
              + " Approve the proposal again, naming the commit.");
    } else if (!ObjectId.isId(revision)) {
      // Another commit with the same first digits is cheap to make.
      return reject(
          "the approval names no full commit id",
          "The approval names '%s', which could stand for more than one commit.".formatted(revision)
              + " Approve the proposal again, with all 40 digits of the commit's id.");
    } else if (tip == null) {
      return reject(
          "the source branch has been deleted",
          "The source branch %s has been deleted, and the target does not hold its changes."
                  .formatted(source)
              + " Push it and have it approved again.");
    } else if (!tip.name().equals(revision)) {
      return reject(
          "it has unapproved changes",
          "There are unapproved changes: %s was approved, but %s is now at %s."
                  .formatted(revision, source, tip.name())
              + " Have the new commits reviewed and the proposal approved again.");
    }
    return Optional.empty();
  }

  /** Checks the message of a commit that the bot has written. */
  public static Optional<Finding> checkMessage(String message) {
    int bytes = message.getBytes(UTF_8).length;
    return bytes <= MOST_MESSAGE_BYTES
        ? Optional.empty()
        : reject(
            "the commit message is too long",
            "The commit message is too long: it has %d bytes, and the limit is %d."
                .formatted(bytes, MOST_MESSAGE_BYTES));
  }

  /** Checks the authors of the commits that are to land. */
  public static Optional<Finding> checkAuthors(Target rules, Forge forge, List<RevCommit> commits) {
    List<String> allowed = rules.get(Keys.ALLOWED_CONTRIBUTORS);
    if (allowed.isEmpty()) {
      return Optional.empty();
    }
    List<String> strangers =
        commits.stream()
            .map(commit -> Objects.requireNonNullElse(Credits.author(commit).email(), ""))
            .distinct()
            .filter(email -> email.isBlank() || !forge.isAmong(email, allowed))
            .limit(MOST_NAMED)
            .map(email -> email.isBlank() ? "(no address)" : email)
            .toList();
    return strangers.isEmpty()
        ? Optional.empty()
        : reject(
            strangers.get(0) + " is not an allowed contributor",
            "These authors are not among the allowed contributors (%s):\n\n  %s"
                .formatted(String.join(", ", allowed), String.join("\n  ", strangers)));
  }

  private static Optional<Finding> reject(String summary, String comment) {
    return Optional.of(new Finding(summary, comment));
  }
}
