package io.tarmac4j.forge.git;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** One way of reaching a remote. A name is a full ref, or a prefix that ends in a slash. */
interface Link {
  /** Why a push did not happen: Git's short reason, and whatever the remote printed. */
  record Refusal(String reason, String words) {}

  Map<String, ObjectId> list(Collection<String> names) throws IOException;

  /** The ref that HEAD names, if that ref exists. */
  Optional<String> head() throws IOException;

  /** Lists, and brings what is missing here. */
  Map<String, ObjectId> fetch(Collection<String> names) throws IOException;

  /** Moves the ref if it is at {@code expected}, which is the zero id for a new ref. */
  Optional<Refusal> push(String ref, ObjectId expected, ObjectId commit) throws IOException;

  /** Throws unless the remote would listen to a push. */
  void knock() throws IOException;

  static boolean wanted(Collection<String> names, String ref) {
    if (names.contains(ref)) {
      return true;
    }
    for (int slash = ref.indexOf('/'); slash >= 0; slash = ref.indexOf('/', slash + 1)) {
      if (names.contains(ref.substring(0, slash + 1))) {
        return true;
      }
    }
    return false;
  }
}
