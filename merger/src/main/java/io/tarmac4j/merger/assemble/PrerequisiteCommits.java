package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.context.JobContext;
import io.tarmac4j.merger.message.Trailers;
import io.tarmac4j.merger.mirror.CommitGraph;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.MergeMethod;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * Finds a source's commits that are its prerequisite's. They are never its own, even if reverted.
 *
 * @param added the source's commits that {@code onto} lacks
 * @param line the first-parent line of {@code onto} since the source left it
 */
record PrerequisiteCommits(
    JobContext context,
    ObjectId onto,
    ObjectId revision,
    Set<ObjectId> added,
    List<ObjectId> line) {

  /** The last such commits, each with whether a merge must be told of it by a graft. */
  Map<ObjectId, Boolean> find(LandedPrerequisites prerequisite) throws IOException, CannotMerge {
    var found = new LinkedHashMap<ObjectId, Boolean>();
    for (LandedPrerequisites.Landed landed : prerequisite.landed()) {
      for (ObjectId shared : shared(landed.revision())) {
        found.put(shared, !isInMergeBase(shared, landed.at()));
      }
    }
    for (ObjectId commit : shared(prerequisite.tips().sinceProposed())) {
      addRewritten(found, commit, true);
    }
    var likely = new LinkedHashSet<>(shared(prerequisite.tips().others()));
    likely.addAll(oldVersions(prerequisite));
    for (ObjectId commit : likely) {
      addRewritten(found, commit, false);
    }
    return found;
  }

  /** Whether the source has merged back a landing of this commit, and no revert of that. */
  private boolean isInMergeBase(ObjectId shared, @Nullable LandedRange last) throws IOException {
    CommitGraph history = context.history();
    var landings = new ArrayList<>(Stream.ofNullable(last).toList());
    for (ObjectId commit : line) {
      Trailers.Mark mark = history.summary(commit).mark();
      if (mark != null
          && mark.revision().equals(shared.name())
          && new LandedDetector(context).brought(commit, shared, List.of())) {
        landings.add(new LandedRange(commit, mark.commits(), true));
      }
    }
    var content = new LandedContent(context.mirror());
    ObjectId base = history.mergeBases(onto, revision).get(0);
    for (LandedRange landing : landings) {
      if (history.contains(revision, landing.commit())) {
        return content.state(landing, base, shared, List.of()) == LandedContent.State.PRESENT;
      }
    }
    return false;
  }

  /** For a commit that the prerequisite had, but may have dropped or rewritten before it landed. */
  private void addRewritten(Map<ObjectId, Boolean> found, ObjectId commit, boolean certain)
      throws IOException, CannotMerge {
    if (context.history().anyContains(found.keySet(), commit)) {
      return;
    }
    var content = new LandedContent(context.mirror());
    // A merge commit would put the old commit into trunk's history.
    if (context.target().get(Keys.MERGE_METHOD) == MergeMethod.MERGE
        || ((!certain || commit.equals(revision))
            && !content.merge(onto, commit, found.keySet()).keeps(context.history().tree(onto)))) {
      throw new CannotMerge(
          "it has commits that its prerequisite dropped or rewrote",
          "The branch has commit %s, which its prerequisite dropped or rewrote before it landed."
                  .formatted(commit.abbreviate(7).name())
              + CannotMerge.REBASE);
    }
    found.put(commit, true);
  }

  /** The source's commits that look like ones that the prerequisite has in a new form. */
  private List<ObjectId> oldVersions(LandedPrerequisites prerequisite) throws IOException {
    CommitGraph history = context.history();
    var rewritten = new HashSet<String>();
    for (LandedPrerequisites.Landed landed : prerequisite.landed()) {
      ObjectId before = landed.at() == null ? onto : landed.at().before(history).orElse(onto);
      for (ObjectId commit : history.added(before, landed.revision())) {
        if (!added.contains(commit) && !history.contains(revision, commit)) {
          rewritten.add(history.summary(commit).identity());
        }
      }
    }
    var old = new ArrayList<ObjectId>();
    for (ObjectId commit : added) {
      if (!rewritten.isEmpty() && rewritten.contains(history.summary(commit).identity())) {
        old.add(commit);
      }
    }
    return old;
  }

  private List<ObjectId> shared(List<String> tips) throws IOException {
    var shared = new ArrayList<ObjectId>();
    for (String tip : tips) {
      // Old tips are often gone, which is no reason to deepen a shallow mirror.
      if (ObjectId.isId(tip) && context.history().has(ObjectId.fromString(tip))) {
        shared.addAll(shared(ObjectId.fromString(tip)));
      }
    }
    return shared;
  }

  /** The last commits that the source has in common with another, and trunk lacks. */
  private List<ObjectId> shared(ObjectId other) throws IOException {
    return context.history().mergeBases(other, revision).stream().filter(added::contains).toList();
  }
}
