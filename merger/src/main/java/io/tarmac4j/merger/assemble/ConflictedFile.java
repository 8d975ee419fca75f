package io.tarmac4j.merger.assemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tarmac4j.merger.mirror.TreeReader;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;

/** Looks at the parts of a conflicted file that git merged cleanly. */
final class ConflictedFile {
  private static final int MOST_READ = 16 << 20;

  /** The sides are labelled with their commits, which tells the markers from the file's text. */
  private static final Pattern CONFLICT =
      Pattern.compile("(?msd)^<+ [0-9a-f]{40}.*?^>+ [0-9a-f]{40}[^\\n]*\\n");

  private ConflictedFile() {}

  /** Whether the merged file differs from that of the tree {@code ours} outside its conflicts. */
  static boolean changesElsewhere(TreeReader trees, TreeReader.Entry merged, ObjectId ours)
      throws IOException {
    TreeReader.Entry own = trees.find(ours, merged.path()).orElse(null);
    if (own == null || !own.isFile() || !merged.isFile() || trees.size(merged) > MOST_READ) {
      return false;
    }
    List<String> parts = List.of(CONFLICT.split(text(trees, merged), -1));
    return parts.size() > 1 && !hasInOrder(text(trees, own), parts);
  }

  /** Whether the text begins with the first part, has the others in order, and ends in the last. */
  private static boolean hasInOrder(String text, List<String> parts) {
    int at = 0;
    for (String part : parts) {
      int found = text.indexOf(part, at);
      if (found < 0) {
        return false;
      }
      at = found + part.length();
    }
    return text.startsWith(parts.get(0)) && text.endsWith(parts.get(parts.size() - 1));
  }

  private static String text(TreeReader trees, TreeReader.Entry file) throws IOException {
    return new String(trees.head(file, MOST_READ), ISO_8859_1);
  }
}
