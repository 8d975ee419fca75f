package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Review;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** One change as the forge shows it now. */
public final class ProposalSnapshot {
  private final Forge forge;
  private final Change change;
  private @Nullable Proposal proposal;
  private @Nullable Branch source;
  private @Nullable ObjectId tip;
  private @Nullable ForgeException fault;
  private @Nullable Review review;
  private boolean moved;

  interface Lookup {
    Optional<Proposal> find() throws IOException;
  }

  /** A permanent error is raised only on use, since the change may have landed already. */
  ProposalSnapshot(Forge forge, Change change, Lookup lookup) throws IOException {
    this.forge = forge;
    this.change = change;
    try {
      proposal = lookup.find().orElse(null);
      source = proposal == null ? null : forge.source(proposal);
    } catch (ForgeException e) {
      fault = ifPermanent(e);
    }
  }

  ProposalSnapshot(Forge forge, Change change) throws IOException {
    this(forge, change, () -> forge.find(change));
  }

  boolean isMerged() {
    return proposal != null && proposal.status() == Status.MERGED;
  }

  public Change change() {
    return change;
  }

  public Optional<Branch> source() {
    return Optional.ofNullable(source);
  }

  /** Records the source's tip, or the error in fetching it. */
  void locate(FetchedTips fetched) {
    if (source != null) {
      tip = unmoved(fetched.tips().get(source));
      fault = fetched.faults().get(source);
    }
  }

  void locate(Function<Branch, Optional<ObjectId>> tips) {
    tip = unmoved(source().flatMap(tips).orElse(null));
  }

  /** Whether an earlier landing has moved the source, so that no ref has the approved commit. */
  boolean isMoved() {
    return moved;
  }

  /** The bot's own move of a source, for {@code update_source}, is not a change to the proposal. */
  private @Nullable ObjectId unmoved(@Nullable ObjectId found) {
    String approved = change.revision();
    if (found == null || approved == null || found.name().equals(approved)) {
      return found;
    }
    moved = forge.pullRequests().filter(it -> it.isMovedSource(change, found.name())).isPresent();
    return moved ? ObjectId.fromString(approved) : found;
  }

  /** The source's tip; null if the branch is gone. */
  public @Nullable ObjectId tip() throws JobAborted {
    if (fault != null) {
      if (fault.kind() == ForgeException.Kind.TRANSIENT) {
        throw fault;
      }
      throw skipped(fault);
    }
    return tip;
  }

  /** The approved commit, or else the source's tip. */
  public Optional<String> revision() {
    return Optional.ofNullable(change.revision())
        .or(() -> Optional.ofNullable(tip).map(ObjectId::name));
  }

  /** The proposal, whatever its status. */
  public Proposal proposal() throws JobAborted {
    if (proposal != null) {
      return proposal;
    }
    throw fault == null ? withdrawn("the proposal no longer exists") : skipped(fault);
  }

  /** The proposal, if the approval that was queued still stands. */
  public Proposal approved() throws JobAborted {
    Proposal now = proposal();
    if (!now.standsAt(change)) {
      throw withdrawn(
          now.status() == Status.APPROVED ? "it was approved anew" : "it is now " + now.status());
    }
    // A push would have voided the approval, so the forge's ref for the request is only late.
    boolean atApproved = tip != null && tip.name().equals(change.revision());
    if (fault == null && !atApproved && forge.pullRequests().isPresent()) {
      throw JobAborted.skipped(change.proposal(), "the forge's ref for it is not at its head yet");
    }
    return now;
  }

  /** Its author, votes and bugs, read from the forge once. */
  public Review review() throws JobAborted {
    if (review == null) {
      try {
        review = forge.review(proposal());
      } catch (ForgeException e) {
        throw skipped(ifPermanent(e));
      }
    }
    return review;
  }

  public Optional<String> message(boolean imply) {
    return Optional.ofNullable(proposal).flatMap(known -> known.message(imply));
  }

  /** The bugs linked to it; none if the proposal cannot be read. */
  public List<Long> linkedBugs() {
    try {
      return review().bugs();
    } catch (JobAborted gone) {
      return List.of();
    }
  }

  public JobAborted withdrawn(String reason) {
    return new JobAborted(new Outcome.Withdrawn(change.proposal(), reason));
  }

  /** A forge error that concerns one proposal must not hold up the others. */
  private JobAborted skipped(ForgeException error) {
    return JobAborted.skipped(change.proposal(), ErrorMessages.describe(error));
  }

  /** Returns a permanent error, and throws any other. */
  public static ForgeException ifPermanent(ForgeException fault) {
    if (fault.kind() != ForgeException.Kind.PERMANENT) {
      throw fault;
    }
    return fault;
  }
}
