package io.tarmac4j.merger.job;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.merger.assemble.CannotMerge;
import io.tarmac4j.merger.assemble.Contribution;
import io.tarmac4j.merger.assemble.FetchedTips;
import io.tarmac4j.merger.assemble.LandedPrerequisites;
import io.tarmac4j.merger.assemble.LandedRange;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.Diff;
import io.tarmac4j.merger.mirror.TreeMergeResult;
import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Works out what merging each proposal now would change. */
record PreviewJob(JobContext context) {
  private static final int ONE_DIFF = 8 << 20;
  private static final int EACH_DIFF = 256 << 10;
  private static final int ALL_DIFFS = 4 << 20;
  private static final int SHORT_DIFF = 2 << 10;
  private static final int MOST_CONFLICTS = 200;

  /**
   * Previews the open proposals that have moved.
   *
   * @param goOn called before each preview; it may block, and returns false to end the job
   */
  Outcome.Previewed moved(Map<String, String> known, BooleanSupplier goOn) throws IOException {
    var open = new ArrayList<>(context.forge().openAtLastPoll());
    if (!context.dryRun() && context.forge() instanceof ProposalRefs refs) {
      List<String> merged = refs.detectMerges(new HandMerges(context)::find);
      open.removeIf(proposal -> merged.contains(proposal.id()));
    }
    var sources = new HashMap<String, Branch>();
    open.forEach(proposal -> source(proposal).ifPresent(at -> sources.put(proposal.id(), at)));
    FetchedTips fetched = FetchedTips.of(context, sources.values());
    var previews = new ArrayList<Preview>();
    long spent = 0;
    for (Proposal proposal : open) {
      Branch source = sources.get(proposal.id());
      String now = name(fetched.tips().get(source)) + " " + fetched.trunk().name();
      // A fork that is down for the moment keeps the preview that it has.
      boolean keep = fetched.faults().containsKey(source) && known.containsKey(proposal.id());
      if (keep || now.equals(known.get(proposal.id()))) {
        continue;
      } else if (!goOn.getAsBoolean()) {
        break;
      }
      Preview preview =
          preview(proposal, source, fetched, spent < ALL_DIFFS ? EACH_DIFF : SHORT_DIFF);
      spent += preview.diff().length();
      previews.add(preview);
    }
    return new Outcome.Previewed(previews, open);
  }

  Preview of(Proposal proposal) throws IOException {
    Branch source = context.forge().source(proposal);
    return preview(proposal, source, FetchedTips.of(context, List.of(source)), ONE_DIFF);
  }

  private Preview preview(
      Proposal proposal, @Nullable Branch source, FetchedTips fetched, int limit)
      throws IOException {
    ObjectId trunk = fetched.trunk();
    ObjectId tip = fetched.tips().get(source);
    if (tip == null) {
      ForgeException fault = fetched.faults().get(source);
      String why =
          fault == null ? "the source branch has been deleted" : ErrorMessages.describe(fault);
      return none(proposal, null, trunk, why);
    }
    Contribution own;
    try {
      own = contribution(proposal, tip, trunk);
    } catch (ForgeException e) {
      return none(proposal, tip, trunk, ErrorMessages.describe(ProposalSnapshot.ifPermanent(e)));
    } catch (CannotMerge e) {
      return none(proposal, tip, trunk, e.finding().summary());
    }
    ObjectId onto = own.onto();
    TreeMergeResult merged = own.merge(context.mirror());
    Diff diff =
        Diff.of(context.mirror().repository(), context.history().tree(onto), merged.tree(), limit);
    return new Preview(
        proposal.id(),
        tip.name(),
        trunk.name(),
        diff.files(),
        diff.added(),
        diff.removed(),
        merged.conflicts().stream().limit(MOST_CONFLICTS).toList(),
        diff.text(),
        null);
  }

  /** What the source adds to trunk as that will be once the prerequisite has landed. */
  private Contribution contribution(Proposal proposal, ObjectId source, ObjectId trunk)
      throws IOException, CannotMerge {
    var landed = LandedPrerequisites.of(context, proposal, trunk);
    if (proposal.prerequisite() == null) {
      return Contribution.of(context, trunk, source, landed, null);
    }
    var all = new ArrayList<>(landed.landed());
    ObjectId onto = trunk;
    for (Proposal before : context.forge().prerequisites(proposal)) {
      Optional<ObjectId> tip =
          before.status() == Status.MERGED ? Optional.empty() : context.fetchSource(before);
      if (tip.isPresent() && all.stream().noneMatch(it -> it.revision().equals(tip.get()))) {
        onto = withLanded(onto, before, tip.get());
        all.add(new LandedPrerequisites.Landed(tip.get(), new LandedRange(onto, 1, false)));
      }
    }
    var tips = all.isEmpty() ? landed.tips() : context.forge().prerequisiteTips(proposal);
    return Contribution.of(context, onto, source, new LandedPrerequisites(all, tips), null);
  }

  /** If the prerequisite cannot be merged, that belongs in its own preview. */
  private ObjectId withLanded(ObjectId onto, Proposal before, ObjectId tip) throws IOException {
    ObjectId tree = context.history().tree(onto);
    try {
      var earlier = LandedPrerequisites.of(context, before, onto);
      var merged = Contribution.of(context, onto, tip, earlier, null).merge(context.mirror());
      return context.mirror().merges().join(merged.clean() ? merged.tree() : tree, onto, tip);
    } catch (CannotMerge e) {
      return context.mirror().merges().join(tree, onto, tip);
    }
  }

  private Optional<Branch> source(Proposal proposal) {
    try {
      return Optional.of(context.forge().source(proposal));
    } catch (ForgeException e) {
      ProposalSnapshot.ifPermanent(e);
      return Optional.empty();
    }
  }

  private static Preview none(
      Proposal proposal, @Nullable ObjectId tip, ObjectId trunk, String problem) {
    return new Preview(proposal.id(), name(tip), trunk.name(), 0, 0, 0, List.of(), "", problem);
  }

  private static String name(@Nullable ObjectId commit) {
    return commit == null ? "" : commit.name();
  }
}
