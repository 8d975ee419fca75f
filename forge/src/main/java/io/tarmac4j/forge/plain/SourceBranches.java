package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.ForgeException.permanent;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.git.GitTransport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.jgit.lib.AbbreviatedObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;
import org.jspecify.annotations.Nullable;

/** Looks at proposed branches, fetching their history only when a listing cannot answer. */
record SourceBranches(ObjectCache listings, ObjectCache history) {

  String tip(Branch branch) {
    return findTip(branch).orElseThrow(() -> missing(branch));
  }

  Optional<String> findTip(Branch branch) {
    return listings.ask(git -> git.tip(branch)).map(ObjectId::name);
  }

  /** The full id of one of the branch's commits, given the start of it; null means the tip. */
  String resolve(Branch branch, @Nullable String commit) {
    String tip = tip(branch);
    if (commit == null) {
      return tip;
    }
    String start = commit.toLowerCase(Locale.ROOT);
    if (!start.matches("[0-9a-f]{4,40}")) {
      throw permanent("'" + commit + "' is not a commit id: give at least 4 of its hex digits.");
    }
    return tip.startsWith(start) ? tip : history.with(local -> search(local, branch, start));
  }

  /** The message of one of the branch's commits. */
  String message(Branch branch, String commit) {
    return read(branch, commit).getFullMessage().stripTrailing();
  }

  /** One of the branch's commits. */
  RevCommit read(Branch branch, String commit) {
    return history.with(
        local -> {
          fetch(local, branch);
          ObjectId id = ObjectId.fromString(commit);
          if (!local.getObjectDatabase().has(id)) {
            throw permanent(branch.name() + " was rewritten just now. Try again.");
          }
          return local.parseCommit(id);
        });
  }

  /** The last commits that two branches share; none if either is missing. */
  List<String> forkPoints(Branch one, Branch other) {
    return history.with(
        local -> {
          var tips = new GitTransport(local).fetch(one.remote(), List.of(one.ref(), other.ref()));
          var shared = new ArrayList<String>();
          try (var walk = new RevWalk(local)) {
            walk.setRevFilter(RevFilter.MERGE_BASE);
            if (tips.containsKey(one.ref()) && tips.containsKey(other.ref())) {
              walk.markStart(walk.parseCommit(tips.get(one.ref())));
              walk.markStart(walk.parseCommit(tips.get(other.ref())));
              walk.forEach(commit -> shared.add(commit.name()));
            }
          }
          return shared;
        });
  }

  private static String search(Repository local, Branch branch, String start) throws IOException {
    ObjectId tip = fetch(local, branch);
    try (var walk = new RevWalk(local)) {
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
        throw permanent(branch.name() + count + start + ".");
      }
      return found.get(0);
    }
  }

  private static ObjectId fetch(Repository local, Branch branch) {
    return new GitTransport(local).fetch(branch).orElseThrow(() -> missing(branch));
  }

  private static ForgeException missing(Branch branch) {
    return permanent(
        branch.remote() + " has no branch " + branch.name() + ". Push it there first.");
  }
}
