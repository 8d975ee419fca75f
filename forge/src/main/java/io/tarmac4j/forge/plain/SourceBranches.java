package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.jgit.lib.AbbreviatedObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;

/** Looks at proposed branches, fetching their history only when a listing cannot answer. */
final class SourceBranches {
  private final RecordRepository listings;
  private final RecordRepository history;

  SourceBranches(RecordRepository listings, RecordRepository history) {
    this.listings = listings;
    this.history = history;
  }

  String tip(Branch branch) {
    return findTip(branch).orElseThrow(() -> missing(branch));
  }

  Optional<String> findTip(Branch branch) {
    return listings.with(session -> session.transport().tip(branch)).map(ObjectId::name);
  }

  /** The full id of one of the branch's commits, given the start of it; null means the tip. */
  String resolve(Branch branch, @Nullable String commit) {
    String tip = tip(branch);
    if (commit == null) {
      return tip;
    }
    String start = commit.toLowerCase(Locale.ROOT);
    if (!start.matches("[0-9a-f]{4,40}")) {
      throw refusal("'" + commit + "' is not a commit id: give at least 4 of its hex digits.");
    }
    return tip.startsWith(start) ? tip : history.with(session -> search(session, branch, start));
  }

  /** The message of one of the branch's commits. */
  String message(Branch branch, String commit) {
    return history.with(
        session -> {
          fetch(session, branch);
          ObjectId id = ObjectId.fromString(commit);
          if (!session.repository().getObjectDatabase().has(id)) {
            throw refusal(branch.name() + " was rewritten just now. Try again.");
          }
          return session.repository().parseCommit(id).getFullMessage().stripTrailing();
        });
  }

  static ForgeException refusal(String why) {
    return new ForgeException(ForgeException.Kind.PERMANENT, why);
  }

  private static String search(RecordRepository.Session session, Branch branch, String start)
      throws IOException {
    ObjectId tip = fetch(session, branch);
    try (var walk = new RevWalk(session.repository())) {
      List<String> found = new ArrayList<>();
      for (ObjectId id : walk.getObjectReader().resolve(AbbreviatedObjectId.fromString(start))) {
        if (walk.getObjectReader().has(id)
            && walk.parseAny(id) instanceof RevCommit commit
            && walk.isMergedInto(commit, walk.parseCommit(tip))) {
          found.add(id.name());
        }
      }
      if (found.size() != 1) {
        String count = found.isEmpty() ? " has no commit " : " has several commits that begin ";
        throw refusal(branch.name() + count + start + ".");
      }
      return found.get(0);
    }
  }

  private static ObjectId fetch(RecordRepository.Session session, Branch branch) {
    return session.transport().fetch(branch).orElseThrow(() -> missing(branch));
  }

  private static ForgeException missing(Branch branch) {
    return refusal(branch.remote() + " has no branch " + branch.name() + ". Push it there first.");
  }
}
