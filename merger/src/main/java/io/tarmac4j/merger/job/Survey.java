package io.tarmac4j.merger.job;

import io.tarmac4j.merger.mirror.LandedDetector;
import io.tarmac4j.model.Change;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/**
 * A job's changes set against trunk as it is now.
 *
 * @param trunk trunk's tip
 * @param all every change, in the job's order
 * @param unlanded those that trunk does not hold
 */
record Survey(ObjectId trunk, List<Reading> all, List<Reading> unlanded) {

  /** The forge is read before trunk, so that a proposal that reads Merged is found in trunk. */
  static Survey of(Site site, List<Change> changes) throws IOException {
    List<Reading> all = changes.stream().map(change -> new Reading(site.forge(), change)).toList();
    var fetched =
        Fetched.of(site, all.stream().flatMap(reading -> reading.source().stream()).toList());
    all.forEach(reading -> reading.locate(fetched));
    return against(site, fetched.trunk(), all);
  }

  /** The same readings, against the tip that trunk has moved to. */
  Survey again(Site site) throws IOException {
    return against(site, site.fetchTrunk(), all);
  }

  private static Survey against(Site site, ObjectId trunk, List<Reading> all) throws IOException {
    var unlanded = new ArrayList<Reading>();
    for (Reading reading : all) {
      if (held(site, trunk, reading).isEmpty()) {
        unlanded.add(reading);
      }
    }
    return new Survey(trunk, all, unlanded);
  }

  /** Where a tip got a change, if it has it. */
  static Optional<LandedDetector.Held> held(Site site, ObjectId tip, Reading reading)
      throws IOException {
    Optional<String> revision = reading.revision();
    return revision.isEmpty()
        ? Optional.empty()
        : new LandedDetector(site.history()).find(tip, reading.change().proposal(), revision.get());
  }
}
