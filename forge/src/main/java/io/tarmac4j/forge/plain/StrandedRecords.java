package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.model.messages.MalformedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names the open proposals into a branch that is gone, as after the default branch was renamed.
 * They are not moved, because a deleted release branch looks the same.
 */
final class StrandedRecords {
  private static final Logger LOG = LoggerFactory.getLogger(StrandedRecords.class);
  private static final int MAX_NAMED = 20;

  private final Remote remote;
  private final ObjectCache cache;
  private final ClosedRecords closed;
  private volatile String warned = "";

  StrandedRecords(Remote remote, ObjectCache cache, ClosedRecords closed) {
    this.remote = remote;
    this.cache = cache;
    this.closed = closed;
  }

  /** Logs {@link #problem}, when it changes. */
  void warn(String target, Map<String, ObjectId> refs) {
    String problem = problem(target, refs).orElse("");
    if (!problem.isEmpty() && !problem.equals(warned)) {
      LOG.warn("{}", problem);
    }
    warned = problem;
  }

  /** What to tell the operator, given the remote's branches and records. */
  Optional<String> problem(String target, Map<String, ObjectId> refs) {
    Set<String> live =
        refs.keySet().stream()
            .filter(ref -> ref.startsWith(Constants.R_HEADS))
            .map(ref -> RecordRefs.prefix(ref.substring(Constants.R_HEADS.length())))
            .collect(Collectors.toSet());
    String own = RecordRefs.prefix(target);
    var orphans = new TreeMap<String, ObjectId>();
    refs.forEach(
        (ref, commit) -> {
          int name = ref.lastIndexOf('/') + 1;
          if (ref.startsWith(RecordRefs.ROOT)
              && !live.contains(ref.substring(0, name))
              && !refs.containsKey(own + ref.substring(name))) {
            orphans.put(ref, commit);
          }
        });
    List<String> open = orphans.isEmpty() ? List.of() : cache.with(local -> open(local, orphans));
    if (open.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        ("%s has open proposals into a branch that no longer exists. Propose each again for %s,"
                + " or drop it with git push REMOTE :REF.\n%s%s")
            .formatted(
                remote,
                target,
                String.join("\n", open.subList(0, Math.min(open.size(), MAX_NAMED))),
                open.size() > MAX_NAMED ? "\nand " + (open.size() - MAX_NAMED) + " more" : ""));
  }

  private List<String> open(Repository local, Map<String, ObjectId> orphans) throws IOException {
    Set<ObjectId> skipped = closed.among(orphans.values());
    var unread = new TreeMap<>(orphans);
    unread.values().removeIf(skipped::contains);
    new GitTransport(local).fetchMissing(remote, unread.values());
    var open = new ArrayList<String>();
    try (var reader = local.newObjectReader()) {
      for (var entry : unread.entrySet()) {
        try {
          var record = RecordCommits.read(reader, entry.getValue());
          if (record.status().isOpen()) {
            open.add("%s (%s) at %s".formatted(record.branch(), record.status(), entry.getKey()));
          } else {
            skipped.add(entry.getValue());
          }
        } catch (MalformedException notARecord) {
          skipped.add(entry.getValue());
        }
      }
    }
    closed.set(skipped);
    return open;
  }
}
