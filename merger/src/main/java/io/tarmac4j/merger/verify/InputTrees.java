package io.tarmac4j.merger.verify;

import io.tarmac4j.merger.gate.InTreeSettings;
import io.tarmac4j.model.Sha256;
import io.tarmac4j.model.concurrent.Caches;
import io.tarmac4j.model.config.NamedCheck;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a tree down to each check's inputs. Directories are remembered by content, so the cost grows
 * with what has changed and not with the project.
 */
final class InputTrees {
  private static final Set<String> SHARED =
      Set.of(InTreeSettings.FILE, ".gitattributes", ".gitmodules");
  private static final ObjectId EMPTY = new ObjectInserter.Formatter().idFor(new TreeFormatter());
  private static final Map<Directory, List<ObjectId>> KNOWN = Caches.bounded(100_000);

  /**
   * A directory under one set of patterns.
   *
   * @param path empty for the root, and otherwise ending in a slash
   * @param claims the checks whose patterns match it or a directory above it
   */
  private record Directory(String patterns, String path, ObjectId id, BitSet claims) {}

  private record Child(
      ByteBuffer name, FileMode mode, List<ObjectId> ids, @Nullable Directory directory) {}

  private final Repository repository;
  private final List<List<FastIgnoreRule>> rules;
  private final String patterns;

  InputTrees(Repository repository, List<NamedCheck> checks) {
    this.repository = repository;
    rules =
        checks.stream().map(it -> it.paths().stream().map(FastIgnoreRule::new).toList()).toList();
    patterns = Sha256.of(checks.stream().map(it -> Sha256.of(it.paths())).toList());
  }

  /** The id of the tree that holds the inputs of the check at this index. */
  ObjectId id(ObjectId tree, int check) throws IOException {
    return rules.get(check).isEmpty() ? tree : ids(root(tree)).get(check);
  }

  /** As {@link #id}, and the tree is then in the repository. */
  ObjectId write(ObjectId tree, int check) throws IOException {
    if (!rules.get(check).isEmpty()) {
      try (var inserter = repository.newObjectInserter()) {
        write(root(tree), check, inserter);
        inserter.flush();
      }
    }
    return id(tree, check);
  }

  private void write(Directory directory, int check, ObjectInserter inserter) throws IOException {
    List<Child> children = children(directory);
    for (Child child : children) {
      Directory below = child.directory();
      ObjectId id = child.ids().get(check);
      if (below != null && !id.equals(EMPTY) && !id.equals(below.id())) {
        write(below, check, inserter);
      }
    }
    inserter.insert(format(children, check));
  }

  private Directory root(ObjectId tree) {
    return new Directory(patterns, "", tree.copy(), new BitSet());
  }

  private List<ObjectId> ids(Directory directory) throws IOException {
    List<ObjectId> ids = KNOWN.get(directory);
    if (ids == null) {
      List<Child> children = children(directory);
      var hasher = new ObjectInserter.Formatter();
      ids =
          IntStream.range(0, rules.size())
              .mapToObj(it -> hasher.idFor(format(children, it)))
              .toList();
      KNOWN.put(directory, ids);
    }
    return ids;
  }

  private static TreeFormatter format(List<Child> children, int check) {
    var tree = new TreeFormatter();
    for (Child child : children) {
      if (!child.ids().get(check).equals(EMPTY)) {
        tree.append(child.name().array(), child.mode(), child.ids().get(check));
      }
    }
    return tree;
  }

  /** An entry that a check does not have gets the empty tree's id. */
  private List<Child> children(Directory directory) throws IOException {
    var children = new ArrayList<Child>();
    try (var reader = repository.newObjectReader()) {
      for (var entry = new CanonicalTreeParser(null, reader, directory.id());
          !entry.eof();
          entry.next(1)) {
        var name = ByteBuffer.allocate(entry.getNameLength());
        entry.getName(name.array(), 0);
        String path = directory.path() + entry.getEntryPathString();
        FileMode mode = entry.getEntryFileMode();
        ObjectId id = entry.getEntryObjectId();
        BitSet claims = claims(directory, path, mode.getObjectType() != Constants.OBJ_BLOB);
        if (mode.getObjectType() == Constants.OBJ_TREE) {
          var below = new Directory(patterns, path + "/", id, claims);
          children.add(new Child(name, mode, ids(below), below));
        } else {
          boolean shared = claims.isEmpty() || SHARED.contains(path);
          var ids =
              IntStream.range(0, rules.size())
                  .mapToObj(it -> shared || claims.get(it) ? id : EMPTY);
          children.add(new Child(name, mode, ids.toList(), null));
        }
      }
    }
    return children;
  }

  /** As in .gitignore, the last match decides, and nothing in a matched directory is taken back. */
  private BitSet claims(Directory parent, String path, boolean isDirectory) {
    var claims = (BitSet) parent.claims().clone();
    for (int check = 0; check < rules.size(); check++) {
      for (FastIgnoreRule rule : rules.get(check)) {
        if (!parent.claims().get(check) && rule.isMatch(path, isDirectory, true)) {
          claims.set(check, rule.getResult());
        }
      }
    }
    return claims;
  }
}
