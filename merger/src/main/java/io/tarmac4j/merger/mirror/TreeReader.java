package io.tarmac4j.merger.mirror;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.treewalk.filter.TreeFilter;
import org.jspecify.annotations.Nullable;

/** Reads trees, at a cost that grows with what is asked for and not with the project. */
public record TreeReader(Repository repository) {
  /** A file, link or submodule. Its mode is 0 if it was deleted. */
  public record Entry(String path, int mode, ObjectId id) {
    public boolean isFile() {
      return (mode & FileMode.TYPE_MASK) == FileMode.TYPE_FILE;
    }
  }

  public Optional<Entry> find(ObjectId tree, String path) throws IOException {
    try (var walk = TreeWalk.forPath(repository, path, tree)) {
      return walk == null
          ? Optional.empty()
          : Optional.of(new Entry(path, walk.getRawMode(0), walk.getObjectId(0)));
    }
  }

  /** The entries that differ, as {@code after} has them. With no {@code before}, all of them. */
  public List<Entry> changed(@Nullable ObjectId before, ObjectId after) throws IOException {
    var changed = new ArrayList<Entry>();
    try (var walk = new TreeWalk(repository)) {
      walk.addTree(after);
      if (before != null) {
        walk.addTree(before);
        walk.setFilter(TreeFilter.ANY_DIFF);
      }
      walk.setRecursive(true);
      while (walk.next()) {
        changed.add(new Entry(walk.getPathString(), walk.getRawMode(0), walk.getObjectId(0)));
      }
    }
    return changed;
  }

  /** A file's first bytes. */
  public byte[] head(Entry file, int most) throws IOException {
    try (var reader = repository.newObjectReader();
        var content = reader.open(file.id(), Constants.OBJ_BLOB).openStream()) {
      return content.readNBytes(most);
    }
  }

  public long size(Entry file) throws IOException {
    try (var reader = repository.newObjectReader()) {
      return reader.getObjectSize(file.id(), Constants.OBJ_BLOB);
    }
  }
}
