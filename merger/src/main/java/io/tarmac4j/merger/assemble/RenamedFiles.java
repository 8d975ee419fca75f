package io.tarmac4j.merger.assemble;

import io.tarmac4j.merger.mirror.Mirror;
import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEditor;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;

/**
 * Follows the files of a change through later renames, so that a moved file is not taken for a
 * deleted one. It goes commit by commit, since a file may be rewritten after its move.
 */
final class RenamedFiles {
  /** Git's threshold, in percent. */
  private static final int SIMILARITY = 50;

  /** In a commit that adds or deletes more files, only exact renames are found. */
  private static final int MOST_COMPARED = 1000;

  private final Mirror mirror;
  private final Set<String> changed = new HashSet<>();

  /** From each name that a file has had, to its name in the change. */
  private final Map<String, String> originals = new TreeMap<>();

  /** For the change between two trees. */
  RenamedFiles(Mirror mirror, ObjectId before, ObjectId after) throws IOException {
    this.mirror = mirror;
    for (TreeReader.Entry entry : mirror.trees().changed(before, after)) {
      changed.add(entry.path());
      if (entry.mode() != 0) {
        originals.put(entry.path(), entry.path());
      }
    }
  }

  /** The tree of {@code tip}, with the renames since another commit undone. */
  ObjectId undoneSince(ObjectId since, ObjectId tip) throws IOException {
    ObjectId tree = mirror.history().tree(tip);
    for (String path : List.copyOf(originals.keySet())) {
      if (file(tree, path).isEmpty()) {
        var later = new ArrayList<>(mirror.history().mainline(since, tip));
        Collections.reverse(later);
        for (ObjectId commit : later) {
          follow(commit);
        }
        return undone(tree);
      }
    }
    return tree;
  }

  /** Notes the renames that the next commit makes. */
  void follow(ObjectId id) throws IOException {
    RevCommit commit = mirror.history().read(id);
    if (commit.getParentCount() == 0) {
      return;
    }
    ObjectId parent = mirror.history().tree(commit.getParent(0));
    if (mirror.trees().changed(parent, commit.getTree()).stream()
        .noneMatch(entry -> entry.mode() == 0 && originals.containsKey(entry.path()))) {
      return;
    }
    try (var diff = new DiffFormatter(OutputStream.nullOutputStream())) {
      diff.setRepository(mirror.repository());
      diff.setDetectRenames(true);
      diff.getRenameDetector().setRenameScore(SIMILARITY);
      diff.getRenameDetector().setRenameLimit(MOST_COMPARED);
      for (DiffEntry entry : diff.scan(parent, commit.getTree())) {
        String original = originals.get(entry.getOldPath());
        // A move back to a name that the change removed is a revert.
        if (entry.getChangeType() == DiffEntry.ChangeType.RENAME
            && original != null
            && !changed.contains(entry.getNewPath())) {
          if (!original.equals(entry.getOldPath())) {
            originals.remove(entry.getOldPath());
          }
          originals.put(entry.getNewPath(), original);
        }
      }
    }
  }

  /** This tree, with the renames that were noted so far undone. */
  ObjectId undone(ObjectId tree) throws IOException {
    var moved = new TreeMap<String, TreeReader.Entry>();
    for (var name : originals.entrySet()) {
      if (!name.getKey().equals(name.getValue()) && file(tree, name.getValue()).isEmpty()) {
        file(tree, name.getKey()).ifPresent(file -> moved.put(name.getValue(), file));
      }
    }
    if (moved.isEmpty()) {
      return tree;
    }
    try (var reader = mirror.repository().newObjectReader();
        var inserter = mirror.repository().newObjectInserter()) {
      DirCache index = DirCache.read(reader, tree);
      DirCacheEditor deletions = index.editor();
      moved.values().forEach(file -> deletions.add(new DirCacheEditor.DeletePath(file.path())));
      deletions.finish();
      DirCacheEditor additions = index.editor();
      moved.forEach((path, file) -> additions.add(put(path, file)));
      additions.finish();
      ObjectId undone = index.writeTree(inserter);
      inserter.flush();
      return undone;
    } catch (IllegalArgumentException invalidPath) {
      // An index cannot hold every path that a tree can.
      return tree;
    }
  }

  private Optional<TreeReader.Entry> file(ObjectId tree, String path) throws IOException {
    return mirror.trees().find(tree, path).filter(entry -> !FileMode.TREE.equals(entry.mode()));
  }

  private static DirCacheEditor.PathEdit put(String path, TreeReader.Entry file) {
    return new DirCacheEditor.PathEdit(path) {
      @Override
      public void apply(DirCacheEntry entry) {
        entry.setFileMode(FileMode.fromBits(file.mode()));
        entry.setObjectId(file.id());
      }
    };
  }
}
