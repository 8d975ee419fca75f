package io.tarmac4j.forge.git;

import io.tarmac4j.forge.Remote;
import java.io.IOException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/** Refs to what was fetched. They share a fixed set of names, so they never clash or pile up. */
final class Bookmarks {
  private Bookmarks() {}

  static void set(Repository local, Remote remote, String ref, ObjectId id) {
    try {
      int slot = Math.floorMod((remote.url() + " " + ref).hashCode(), 256);
      var update = local.updateRef("refs/fetched/" + slot);
      if (!id.equals(update.getRef().getObjectId())) {
        update.setNewObjectId(id);
        update.forceUpdate();
      }
    } catch (IOException ignored) {
      // Without it the next fetch is only larger.
    }
  }
}
