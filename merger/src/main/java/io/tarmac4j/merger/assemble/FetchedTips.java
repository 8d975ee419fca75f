package io.tarmac4j.merger.assemble;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.merger.context.JobContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;

/**
 * Where trunk and some sources are, all brought into the mirror by one fetch from each repository.
 *
 * @param trunk the tip to build on
 * @param tips the sources that exist
 * @param faults the sources in forks that could not be read
 */
public record FetchedTips(
    ObjectId trunk, Map<Branch, ObjectId> tips, Map<Branch, ForgeException> faults) {

  /** Trunk is read last, so that a source deleted because it landed is seen to have landed. */
  public static FetchedTips of(JobContext context, Collection<Branch> sources) throws IOException {
    var tips = new HashMap<Branch, ObjectId>();
    var faults = new HashMap<Branch, ForgeException>();
    Map<Remote, List<Branch>> forks =
        sources.stream().filter(context::isFork).collect(Collectors.groupingBy(Branch::remote));
    forks.forEach(
        (fork, branches) -> {
          try {
            tips.putAll(fetch(context, fork, branches));
          } catch (ForgeException e) {
            branches.forEach(branch -> faults.put(branch, e));
          }
        });
    var own = new ArrayList<>(List.of(context.trunk()));
    sources.stream().filter(source -> !context.isFork(source)).forEach(own::add);
    tips.putAll(fetch(context, context.trunk().remote(), own));
    return new FetchedTips(context.tip(tips.get(context.trunk())), tips, faults);
  }

  private static Map<Branch, ObjectId> fetch(
      JobContext context, Remote remote, List<Branch> branches) {
    var refs = context.mirror().fetch(remote, branches.stream().map(Branch::ref).toList());
    var tips = new HashMap<Branch, ObjectId>();
    for (Branch branch : branches) {
      ObjectId tip = refs.get(branch.ref());
      if (tip != null) {
        tips.put(branch, commitOf(context, branch, tip));
      }
    }
    return tips;
  }

  /** An annotated tag stands for its commit. */
  private static ObjectId commitOf(JobContext context, Branch branch, ObjectId tip) {
    if (branch.ref().startsWith(Constants.R_HEADS)) {
      return tip;
    }
    try {
      return context.mirror().repository().parseCommit(tip).copy();
    } catch (IOException notACommit) {
      return tip;
    }
  }
}
