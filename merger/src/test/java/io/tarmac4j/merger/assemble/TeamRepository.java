package io.tarmac4j.merger.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.Person;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.revwalk.filter.RevFilter;
import org.eclipse.jgit.treewalk.TreeWalk;

/**
 * The team's side of a real repository.
 *
 * @param oneFile whether the numbered files are stored as lines of one file, where a conflict over
 *     one of them could hide a change to another
 */
record TeamRepository(Repository git, boolean oneFile) {
  private static final String SHARED = "shared";
  private static final int SLOTS = 300;

  ObjectId commit(
      Map<String, String> files, PersonIdent author, String message, ObjectId... parents)
      throws IOException {
    try (var inserter = git.newObjectInserter()) {
      DirCache index = DirCache.newInCore();
      var builder = index.builder();
      for (var file : (oneFile ? joined(files) : files).entrySet()) {
        var entry = new DirCacheEntry(file.getKey());
        entry.setFileMode(FileMode.REGULAR_FILE);
        entry.setObjectId(inserter.insert(Constants.OBJ_BLOB, file.getValue().getBytes(UTF_8)));
        builder.add(entry);
      }
      builder.finish();
      var commit = new CommitBuilder();
      commit.setTreeId(index.writeTree(inserter));
      commit.setParentIds(parents);
      commit.setAuthor(author);
      commit.setCommitter(new PersonIdent("Team", "team@example.org"));
      commit.setMessage(message + "\n");
      ObjectId id = inserter.insert(commit);
      inserter.flush();
      return id;
    }
  }

  Map<String, String> files(ObjectId commit) throws IOException {
    var files = new TreeMap<String, String>();
    try (var walk = new TreeWalk(git)) {
      walk.addTree(git.parseCommit(commit).getTree());
      walk.setRecursive(true);
      while (walk.next()) {
        files.put(
            walk.getPathString(), new String(git.open(walk.getObjectId(0)).getBytes(), UTF_8));
      }
    }
    if (oneFile) {
      files
          .remove(SHARED)
          .lines()
          .map(line -> line.split("=", 2))
          .filter(parts -> parts.length == 2)
          .forEach(parts -> files.merge(parts[0], parts[1] + "\n", String::concat));
    }
    return files;
  }

  private static Map<String, String> joined(Map<String, String> files) {
    var rest = new TreeMap<>(files);
    var text = new StringBuilder();
    for (int slot = 0; slot < SLOTS; slot++) {
      text.append("Slot ").append(slot).append('\n');
      for (String name : List.of("e" + slot, "h" + slot)) {
        if (rest.containsKey(name)) {
          text.append(name).append('=').append(rest.remove(name));
        }
      }
    }
    rest.put(SHARED, text.toString());
    return rest;
  }

  /** A three-way merge in which {@code theirs} wins conflicts; empty if there is no single base. */
  Optional<Map<String, String>> merge(ObjectId ours, ObjectId theirs) throws IOException {
    List<ObjectId> bases = bases(ours, theirs);
    if (bases.size() != 1 || bases.contains(theirs)) {
      return Optional.empty();
    }
    Map<String, String> base = files(bases.get(0));
    Map<String, String> other = files(theirs);
    Map<String, String> merged = files(ours);
    base.keySet().stream().filter(file -> !other.containsKey(file)).forEach(merged::remove);
    other.forEach(
        (file, text) ->
            merged.compute(file, (same, own) -> text.equals(base.get(file)) ? own : text));
    return Optional.of(merged);
  }

  List<ObjectId> bases(ObjectId one, ObjectId other) throws IOException {
    try (var walk = new RevWalk(git)) {
      walk.setRevFilter(RevFilter.MERGE_BASE);
      walk.markStart(List.of(walk.parseCommit(one), walk.parseCommit(other)));
      var bases = new ArrayList<ObjectId>();
      walk.forEach(base -> bases.add(base.copy()));
      return bases;
    }
  }

  /** The authors and co-authors on the first-parent line after {@code base}, with repeats. */
  List<String> credited(ObjectId base, ObjectId tip) throws IOException {
    var names = new ArrayList<String>();
    for (ObjectId at = tip; !at.equals(base); at = git.parseCommit(at).getParent(0).copy()) {
      RevCommit commit = git.parseCommit(at);
      names.add(commit.getAuthorIdent().getName());
      commit.getFooterLines("Co-authored-by").forEach(it -> names.add(Person.parse(it).name()));
    }
    return names;
  }

  void set(String ref, ObjectId commit) throws IOException {
    var update = git.updateRef(ref);
    update.setNewObjectId(commit);
    update.forceUpdate();
  }
}
