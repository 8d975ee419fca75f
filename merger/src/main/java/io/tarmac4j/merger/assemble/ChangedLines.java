package io.tarmac4j.merger.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/**
 * The lines that a change adds to a file (counted up) and removes (counted down). Unlike a merge,
 * this recognises a revert among neighbouring edits.
 */
record ChangedLines(Map<String, Integer> counts) {
  private static final int MOST_READ = 1 << 20;

  /** The change to one path between two trees. */
  static ChangedLines of(TreeReader trees, ObjectId before, ObjectId after, String path)
      throws IOException {
    var counts = new HashMap<String, Integer>();
    text(trees, before, path).lines().forEach(line -> counts.merge(line, -1, Integer::sum));
    text(trees, after, path).lines().forEach(line -> counts.merge(line, 1, Integer::sum));
    counts.entrySet().removeIf(line -> line.getValue() == 0 || line.getKey().isBlank());
    return new ChangedLines(counts);
  }

  /** Whether this is the exact opposite of another change. */
  boolean undoes(ChangedLines other) {
    return !counts.isEmpty()
        && counts.size() == other.counts.size()
        && counts.entrySet().stream().allMatch(it -> other.count(it.getKey()) == -it.getValue());
  }

  /** Whether this makes all of another change, and perhaps more. */
  boolean includes(ChangedLines other) {
    return other.counts.entrySet().stream().allMatch(it -> count(it.getKey()) / it.getValue() > 0);
  }

  private int count(String line) {
    return counts.getOrDefault(line, 0);
  }

  private static String text(TreeReader trees, ObjectId tree, String path) throws IOException {
    Optional<TreeReader.Entry> file = trees.find(tree, path).filter(TreeReader.Entry::isFile);
    return file.isEmpty() ? "" : new String(trees.head(file.get(), MOST_READ), ISO_8859_1);
  }
}
