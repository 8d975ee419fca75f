package io.tarmac4j.forge;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Proposal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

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

  /** As {@link Forge#find(Change)}, as of a fetch of those refs into {@code mirror}. */
  Optional<Proposal> find(Change change, Repository mirror, Map<String, ObjectId> fetched)
      throws IOException;
}
