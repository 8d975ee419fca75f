package io.tarmac4j.merger.land;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.merger.assemble.BatchSnapshot;
import io.tarmac4j.merger.assemble.CannotMerge;
import io.tarmac4j.merger.assemble.Contribution;
import io.tarmac4j.merger.assemble.LandedPrerequisites;
import io.tarmac4j.merger.assemble.LandedRange;
import io.tarmac4j.merger.assemble.ProposalSnapshot;
import io.tarmac4j.merger.context.JobAborted;
import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.gate.ProposalGates;
import io.tarmac4j.merger.message.Bugs;
import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/** Describes landings from trunk's history alone, so that a repeated job reports the same. */
public record LandingReporter(JobContext context) {
  /** The landings in {@code tip}, which must contain all of the changes. */
  public Outcome.Landed in(ObjectId tip, List<ProposalSnapshot> snapshots) throws IOException {
    var landings = new ArrayList<Landing>();
    for (ProposalSnapshot snapshot : snapshots) {
      Optional<LandedRange> held = BatchSnapshot.held(context, tip, snapshot);
      landings.add(
          held.isPresent() ? brought(snapshot, held.get()) : changedNothing(snapshot, tip));
    }
    return new Outcome.Landed(landings);
  }

  private Landing brought(ProposalSnapshot snapshot, LandedRange held) throws IOException {
    CommitGraph history = context.history();
    RevCommit commit = history.read(held.commit());
    List<ObjectId> line = history.mainline(held.commit(), held.commits() + 1);
    ObjectId before = line.size() > held.commits() ? line.get(held.commits()) : null;

    var messages = new ArrayList<String>();
    for (ObjectId own : line.subList(0, Math.min(held.commits(), line.size()))) {
      messages.add(history.read(own).getFullMessage());
    }
    if (before != null) {
      messages.addAll(sourceMessages(snapshot, before));
    }
    ObjectId treeBefore = before == null ? null : history.tree(before);
    var changed = context.mirror().trees().changed(treeBefore, commit.getTree());
    List<String> paths = changed.stream().map(TreeReader.Entry::path).toList();
    String text = Trailers.text(commit.getFullMessage());
    return new Landing(
        snapshot.change(),
        commit.name(),
        held.byBot(),
        context.trunk().name(),
        Credits.author(commit),
        text.substring(0, Math.min(text.length(), ProposalGates.MOST_MESSAGE_BYTES)),
        firstAndLast(paths),
        paths.size(),
        (int) paths.stream().map(LandingReporter::directory).distinct().count(),
        bugs(snapshot, messages));
  }

  /** For a proposal that needed no commit, since trunk had its changes already. */
  private Landing changedNothing(ProposalSnapshot snapshot, ObjectId tip) throws IOException {
    RevCommit source =
        context.history().read(ObjectId.fromString(snapshot.revision().orElseThrow()));
    return new Landing(
        snapshot.change(),
        tip.name(),
        false,
        context.trunk().name(),
        Credits.author(source),
        source.getFirstMessageLine(),
        List.of(),
        0,
        0,
        bugs(snapshot, sourceMessages(snapshot, tip)));
  }

  /** A rebase, a template or a merge by hand can leave the proposal's own message out of trunk. */
  private List<Long> bugs(ProposalSnapshot snapshot, List<String> landed) {
    var messages = new ArrayList<>(landed);
    snapshot.message(context.target().get(Keys.IMPLY_COMMIT_MESSAGE)).ifPresent(messages::add);
    return Bugs.of(snapshot.linkedBugs(), messages);
  }

  /** A squash leaves the source's own commits out of trunk, and they may be gone altogether. */
  private List<String> sourceMessages(ProposalSnapshot snapshot, ObjectId before)
      throws IOException {
    Optional<ObjectId> revision = context.history().find(snapshot.revision().orElse(null));
    if (revision.isEmpty()) {
      return List.of();
    }
    LandedPrerequisites prerequisite;
    try {
      prerequisite = LandedPrerequisites.of(context, snapshot.proposal(), before);
    } catch (JobAborted | ForgeException unreadable) {
      // The landing must be reported all the same.
      prerequisite = LandedPrerequisites.NONE;
    }
    try {
      return Contribution.of(context, before, revision.get(), prerequisite, null).messages();
    } catch (CannotMerge unclear) {
      return List.of();
    }
  }

  /** Keeps the last of the sorted paths too, so that their common directory can be found. */
  private static List<String> firstAndLast(List<String> paths) {
    return paths.size() <= Landing.MAX_FILES
        ? paths
        : Stream.concat(
                paths.stream().limit(Landing.MAX_FILES - 1), Stream.of(paths.get(paths.size() - 1)))
            .toList();
  }

  private static String directory(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
