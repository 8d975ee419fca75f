package io.tarmac4j.merger.mirror;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import org.eclipse.jgit.lib.ObjectId;

/** Lets tests of whole jobs tell which merges were made without git. */
public final class FastPath {
  private FastPath() {}

  public static boolean takes(TestRemote remote, String base, String ours, String theirs)
      throws IOException {
    try (var repository = Repositories.open(remote.path())) {
      return DisjointMerge.of(
              repository,
              ObjectId.fromString(remote.tree(base)),
              ObjectId.fromString(remote.tree(ours)),
              ObjectId.fromString(remote.tree(theirs)))
          .isPresent();
    }
  }
}
