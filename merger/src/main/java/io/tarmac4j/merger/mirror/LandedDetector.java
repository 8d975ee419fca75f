package io.tarmac4j.merger.mirror;

import io.tarmac4j.merger.message.Trailers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/** Finds proposals that a branch already contains, whether merged, squashed or rebased. */
public record LandedDetector(CommitGraph history) {
  /** How far back to look for a trailer when the commit that it would name is gone. */
  private static final int MAX_SEARCH_DEPTH = 10_000;

  /**
   * Where a proposal landed.
   *
   * @param commit the first-parent commit that added it
   * @param commits how many commits of that line it took, ending with this one
   * @param byBot whether the bot made that commit for it
   */
  public record Held(ObjectId commit, int commits, boolean byBot) {}

  /** Where {@code tip} got a proposal's revision: by its trailer, or else by ancestry. */
  public Optional<Held> find(ObjectId tip, String proposal, String revision) throws IOException {
    Optional<ObjectId> source = history.find(revision);
    // A commit whose trailer names the revision is newer than it, so its ancestors are skipped.
    List<ObjectId> line =
        source.isPresent()
            ? history.mainline(source.get(), tip)
            : history.mainline(tip, MAX_SEARCH_DEPTH);
    for (ObjectId commit : line) {
      var mark = history.mark(commit).orElse(null);
      if (mark != null && mark.proposal().equals(proposal) && mark.revision().equals(revision)) {
        return Optional.of(new Held(commit, mark.commits(), true));
      }
    }
    return source.isPresent() && history.contains(tip, source.get())
        ? Optional.of(new Held(bringing(source.get(), line), 1, false))
        : Optional.empty();
  }

  /** The trailers of what has landed on {@code tip} since {@code source} branched off. */
  public List<Trailers.Mark> landedSince(ObjectId source, ObjectId tip) throws IOException {
    var landed = new ArrayList<Trailers.Mark>();
    for (ObjectId commit : history.mainline(source, tip)) {
      history.mark(commit).ifPresent(landed::add);
    }
    return landed;
  }

  /** The oldest commit of the line that contains the source, or the source if it is on the line. */
  private ObjectId bringing(ObjectId source, List<ObjectId> line) throws IOException {
    if (line.isEmpty()) {
      return source;
    }
    RevCommit oldest = history.read(line.get(line.size() - 1));
    if (oldest.getParentCount() > 0 && oldest.getParent(0).equals(source)) {
      return source;
    }
    int with = 0;
    int without = line.size();
    while (without - with > 1) {
      int middle = (with + without) / 2;
      if (history.contains(line.get(middle), source)) {
        with = middle;
      } else {
        without = middle;
      }
    }
    return line.get(with);
  }
}
