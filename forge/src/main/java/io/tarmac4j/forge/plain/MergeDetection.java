package io.tarmac4j.forge.plain;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.forge.ProposalRefs;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Marks Merged what was pushed to trunk by hand, as a forge's server would.
 *
 * @param checked a file with the digest of the tips that were last compared
 */
record MergeDetection(
    TrunkResolver trunk, RecordStore records, Supplier<Person> bot, Path checked) {
  private static final Logger LOG = LoggerFactory.getLogger(MergeDetection.class);

  List<String> run(ProposalRefs.MergeFinder finder) throws IOException {
    RecordStore.Listing listing = records.lastListing();
    var listed = new LinkedHashMap<ProposalRefs.Unapproved, Proposal>();
    for (var open : listing.open().values()) {
      unapproved(open, listing).ifPresent(it -> listed.put(it, open.proposal()));
    }
    if (listed.isEmpty()) {
      return List.of();
    }
    String tips = listing.refs().get(trunk.branch().ref()) + " " + listed.keySet();
    String digest = UUID.nameUUIDFromBytes(tips.getBytes(UTF_8)).toString();
    if (digest.equals(lastDigest())) {
      return List.of();
    }
    var merged = new ArrayList<String>();
    finder
        .find(List.copyOf(listed.keySet()))
        .forEach(
            (found, commit) -> {
              if (markMerged(Objects.requireNonNull(listed.get(found)), commit)) {
                merged.add(found.proposal());
              }
            });
    try {
      Files.writeString(checked, digest);
    } catch (IOException ignored) {
      // The same tips are only compared again.
    }
    return merged;
  }

  /** A branch that was deleted after the merge is taken to have been where it was proposed. */
  private static Optional<ProposalRefs.Unapproved> unapproved(
      RecordStore.Listed open, RecordStore.Listing listing) {
    String branch = open.proposal().id();
    var proposed =
        Optional.ofNullable(open.proposedAt())
            .filter(it -> it.source() != null && it.target() != null);
    return Optional.ofNullable(listing.refs().get(Constants.R_HEADS + branch))
        .map(ObjectId::name)
        .or(() -> proposed.map(ProposalRecord.Tips::source))
        .filter(tip -> open.proposal().status() != Status.APPROVED)
        .map(
            tip ->
                new ProposalRefs.Unapproved(
                    branch, tip, proposed.map(ProposalRecord.Tips::target).orElse(null)));
  }

  /** Does nothing if the proposal has changed since it was listed. */
  private boolean markMerged(Proposal listed, String commit) {
    boolean done =
        records
            .update(
                trunk.name(),
                listed.id(),
                bot.get(),
                "Set Merged on",
                found ->
                    found.map(
                        it -> it.proposal().equals(listed) ? it.with(Status.MERGED, commit) : it))
            .filter(it -> it.status() == Status.MERGED)
            .isPresent();
    if (done) {
      LOG.info("{} is Merged: it was pushed to {} by hand", listed.id(), trunk.name());
    }
    return done;
  }

  private String lastDigest() {
    try {
      return Files.readString(checked);
    } catch (IOException none) {
      return "";
    }
  }
}
