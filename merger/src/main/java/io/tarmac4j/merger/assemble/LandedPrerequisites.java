package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.mirror.LandedDetector;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** The commits of a proposal's prerequisite that a tip has in squashed or rebased form. */
public final class LandedPrerequisites {
  private LandedPrerequisites() {}

  /**
   * Trailers alone do not tell, if the prerequisite grew after its dependent branched from it, or
   * was squashed by hand.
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
      try {
        context.mirror().fetch(context.forge().source(before));
      } catch (ForgeException e) {
        // A repository that is gone leaves the plain merge, which is right unless it conflicts.
        if (e.kind() == ForgeException.Kind.TRANSIENT) {
          throw e;
        }
      }
    }
    return context.history().find(commit);
  }
}
