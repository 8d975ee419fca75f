package io.tarmac4j.merger.job;

import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.merger.assemble.LandedDetector;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.model.Change;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** Finds the unapproved proposals that someone has pushed to trunk. */
record HandMerges(JobContext context) {
  /** The commit that brought each in, for those that trunk has gained since they were proposed. */
  Map<ProposalRefs.Unapproved, String> find(List<ProposalRefs.Unapproved> proposals)
      throws IOException {
    ObjectId trunk = context.fetchTrunk();
    var found = new LinkedHashMap<ProposalRefs.Unapproved, String>();
    for (var proposal : proposals) {
      Optional<ObjectId> source = context.history().find(proposal.revision());
      if (source.isPresent()
          && context.history().contains(trunk, source.get())
          && !wasIn(proposal.base(), source.get())) {
        var unapproved = new Change(proposal.proposal(), null, proposal.revision(), Instant.EPOCH);
        new LandedDetector(context)
            .find(trunk, unapproved, proposal.revision())
            .ifPresent(held -> found.put(proposal, held.commit().name()));
      }
    }
    return found;
  }

  /** True for a branch with no commits yet, and for one that is proposed again after a revert. */
  private boolean wasIn(@Nullable String base, ObjectId source) throws IOException {
    Optional<ObjectId> tip = base == null ? Optional.empty() : context.history().find(base);
    return tip.isPresent() && context.history().contains(tip.get(), source);
  }
}
