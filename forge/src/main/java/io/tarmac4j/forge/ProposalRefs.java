package io.tarmac4j.forge;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/**
 * A forge that keeps proposals in refs of the target's remote. One fetch then reads trunk, any
 * number of proposals and their branches.
 */
public interface ProposalRefs {
  /**
   * The refs to fetch: those of these changes, and those of other approved proposals that {@code
   * mirror} lacks and will soon need.
   */
  List<String> refsToFetch(List<Change> changes, Repository mirror) throws IOException;

  /**
   * A proposal that the queue does not look at, but that someone may have merged by hand.
   *
   * @param base trunk's tip when it was proposed, if that is known
   */
  record Unapproved(String proposal, String revision, @Nullable String base) {}

  /** Finds the commit that brought each proposal into trunk, for those that it holds. */
  interface MergeFinder {
    Map<Unapproved, String> find(List<Unapproved> proposals) throws IOException;
  }

  /**
   * Sets Merged on the unapproved proposals of the last listing that trunk holds. The finder is
   * asked only if there are any, and they or trunk have moved since it last answered.
   *
   * @return the ids of those that are now Merged
   */
  List<String> detectMerges(MergeFinder finder) throws IOException;

  /** As {@link Forge#find(Change)}, as of a fetch of those refs into {@code mirror}. */
  Optional<Proposal> find(Change change, Repository mirror, Map<String, ObjectId> fetched)
      throws IOException;
}
