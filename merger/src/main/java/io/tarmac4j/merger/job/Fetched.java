package io.tarmac4j.merger.job;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;

/**
 * Where trunk and some sources are, all brought into the mirror by one fetch from each repository.
 *
 * @param trunk the tip to build on
 * @param tips the sources that exist
 * @param faults the sources in forks that could not be read
 */
record Fetched(ObjectId trunk, Map<Branch, ObjectId> tips, Map<Branch, ForgeException> faults) {

  /** Trunk is read last, so that a source deleted because it landed is seen to have landed. */
  static Fetched of(Site site, Collection<Branch> sources) throws IOException {
    var tips = new HashMap<Branch, ObjectId>();
    var faults = new HashMap<Branch, ForgeException>();
    Map<Remote, List<Branch>> forks =
        sources.stream().filter(site::isFork).collect(Collectors.groupingBy(Branch::remote));
    forks.forEach(
        (fork, branches) -> {
          try {
            tips.putAll(fetch(site, fork, branches));
          } catch (ForgeException e) {
            branches.forEach(branch -> faults.put(branch, e));
          }
        });
    var own = new ArrayList<>(List.of(site.trunk()));
    sources.stream().filter(source -> !site.isFork(source)).forEach(own::add);
    tips.putAll(fetch(site, site.trunk().remote(), own));
    return new Fetched(site.tip(tips.get(site.trunk())), tips, faults);
  }

  private static Map<Branch, ObjectId> fetch(Site site, Remote remote, List<Branch> branches) {
    var refs = site.mirror().fetch(remote, branches.stream().map(Branch::ref).toList());
    var tips = new HashMap<Branch, ObjectId>();
    for (Branch branch : branches) {
      ObjectId tip = refs.get(branch.ref());
      if (tip != null) {
        tips.put(branch, tip);
      }
    }
    return tips;
  }
}
