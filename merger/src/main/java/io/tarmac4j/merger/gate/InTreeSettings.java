package io.tarmac4j.merger.gate;

import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;

/** The tarmac.conf at the root of a target's tip. */
public final class InTreeSettings {
  public static final String FILE = "tarmac.conf";

  private InTreeSettings() {}

  /** The file's entry in a tree. */
  public static Optional<TreeReader.Entry> find(TreeReader trees, ObjectId tree)
      throws IOException {
    return trees.find(tree, FILE).filter(entry -> entry.mode() != FileMode.TYPE_TREE);
  }

  /** The target with the file's settings beneath the operator's, or a {@link ConfigException}. */
  public static Target apply(
      Target operator, TreeReader trees, TreeReader.Entry file, Consumer<String> warnings)
      throws IOException {
    // To pass over a link would be to drop the guards that its author meant to set.
    if (!file.isFile()) {
      throw new ConfigException(FILE + " in " + operator + " is not an ordinary file");
    }
    return operator.withInTree(trees.head(file, Config.MAX_BYTES + 1), warnings);
  }
}
