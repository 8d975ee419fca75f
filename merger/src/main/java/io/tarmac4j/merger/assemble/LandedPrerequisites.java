package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.PrerequisiteTips;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** What has landed of a proposal's prerequisite, and which commits its branch has had. */
public record LandedPrerequisites(List<Landed> landed, PrerequisiteTips tips) {
  public static final LandedPrerequisites NONE =
      new LandedPrerequisites(List.of(), PrerequisiteTips.NONE);

  /** A revision of the prerequisite, and where it landed if that is known. */
  public record Landed(ObjectId revision, @Nullable LandedRange at) {}

  /**
   * Skips a proposal whose prerequisite is neither in trunk nor beneath it. The router orders
   * prerequisites, but does not know of one that was added since its last poll.
   */
  static void require(JobContext context, Proposal proposal, Assembly beneath)
      throws IOException, JobAborted {
    Proposal.Source branch = proposal.prerequisite();
    if (branch == null) {
      return;
    }
    List<Proposal> proposals;
    try {
      proposals = context.forge().prerequisites(proposal);
    } catch (ForgeException e) {
      throw JobAborted.skipped(
          proposal.id(), ErrorMessages.describe(ProposalSnapshot.ifPermanent(e)));
    }
    boolean met = !proposals.isEmpty();
    for (Proposal before : proposals) {
      met = met && (before.status() == Status.MERGED || isIn(context, before, beneath));
    }
    if (!met) {
      // The proposal itself shows this wait, so it gets no comment.
      var wait = new Finding("its prerequisite " + branch.branch() + " has not landed", "");
      throw new JobAborted(new Outcome.Refused(proposal.id(), List.of(), wait, true));
    }
  }

  /** The forge shows a landed proposal as Approved until the notifier has marked it Merged. */
  private static boolean isIn(JobContext context, Proposal before, Assembly assembly)
      throws IOException {
    String revision = before.change().revision();
    return before.status() == Status.APPROVED
        && revision != null
        && (assembly.proposals().contains(before.id())
            || new LandedDetector(context)
                .find(assembly.tip(), before.change(), revision)
                .isPresent()
            || needsNoCommit(context, before, revision, assembly.tip()));
  }

  /** It lands without a commit or a trailer if trunk has its changes already. */
  private static boolean needsNoCommit(
      JobContext context, Proposal before, String revision, ObjectId onto) throws IOException {
    Optional<ObjectId> commit = find(context, before, revision);
    try {
      return commit.isPresent()
          && !context.history().contains(onto, commit.get())
          && Contribution.of(context, onto, commit.get(), NONE, null)
              .merge(context.mirror())
              .keeps(context.history().tree(onto));
    } catch (CannotMerge unclear) {
      return false;
    }
  }

  /** What {@code onto} has got from the proposal's prerequisite. */
  public static LandedPrerequisites of(JobContext context, Proposal proposal, ObjectId onto)
      throws IOException {
    if (proposal.prerequisite() == null) {
      return NONE;
    }
    var landed = new ArrayList<Landed>();
    boolean any = false;
    for (Proposal before : context.forge().prerequisites(proposal)) {
      String revision = before.change().revision();
      boolean merged = before.status() == Status.MERGED;
      any |= merged;
      if (revision == null || !(merged || before.status() == Status.APPROVED)) {
        continue;
      }
      Optional<ObjectId> commit = find(context, before, revision);
      LandedRange at =
          new LandedDetector(context).find(onto, before.change(), revision).orElse(null);
      if (merged || at != null || needsNoCommit(context, before, revision, onto)) {
        any = true;
        commit.ifPresent(found -> landed.add(new Landed(found, at)));
      }
    }
    return any ? new LandedPrerequisites(landed, context.forge().prerequisiteTips(proposal)) : NONE;
  }

  private static Optional<ObjectId> find(JobContext context, Proposal before, String commit)
      throws IOException {
    if (context.history().find(commit).isEmpty()) {
      // If the repository is gone, a plain merge is still right unless it conflicts.
      context.fetchSource(before);
    }
    return context.history().find(commit);
  }
}
