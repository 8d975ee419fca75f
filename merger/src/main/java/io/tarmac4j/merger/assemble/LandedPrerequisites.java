package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.LandedDetector;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** Finds out how much of a proposal's prerequisite has landed. */
public final class LandedPrerequisites {
  private LandedPrerequisites() {}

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
    if (before.status() != Status.APPROVED || revision == null) {
      return false;
    }
    var held = new LandedDetector(context.history());
    if (assembly.proposals().contains(before.id())
        || held.find(assembly.tip(), before.id(), revision).isPresent()) {
      return true;
    }
    // It lands without a commit or a trailer if trunk has its changes already.
    Optional<ObjectId> commit = find(context, before, revision);
    if (commit.isEmpty()) {
      return false;
    }
    var adds = Contribution.of(context.mirror(), assembly.tip(), commit.get(), List.of());
    if (adds.isEmpty()) {
      return false;
    }
    TreeMergeResult merged = adds.get().merge(context.mirror());
    return merged.clean() && merged.tree().equals(assembly.tree());
  }

  /**
   * The prerequisite's commits that {@code onto} has in squashed or rebased form. Trailers alone
   * miss them if the prerequisite grew after its dependent branched off, or was squashed by hand.
   */
  public static List<ObjectId> landed(
      JobContext context, Proposal proposal, ObjectId revision, ObjectId onto) throws IOException {
    if (proposal.prerequisite() == null
        || context.target().get(Keys.MERGE_METHOD) == MergeMethod.MERGE) {
      return List.of();
    }
    var marks = new LandedDetector(context.history()).landedSince(revision, onto);
    var landed = new ArrayList<ObjectId>();
    for (Proposal before : context.forge().prerequisites(proposal)) {
      var commits = new LinkedHashSet<String>();
      marks.stream()
          .filter(mark -> mark.proposal().equals(before.id()))
          .forEach(mark -> commits.add(mark.revision()));
      if (before.status() == Status.MERGED && before.change().revision() != null) {
        commits.add(before.change().revision());
      }
      for (String commit : commits) {
        find(context, before, commit).ifPresent(landed::add);
      }
    }
    return landed;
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
