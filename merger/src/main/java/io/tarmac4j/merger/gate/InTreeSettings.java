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

  /** The settings that would apply if trunk had this tree. Warnings are dropped. */
  public static Target of(Target operator, TreeReader trees, ObjectId tree) throws IOException {
    Optional<TreeReader.Entry> file = find(trees, tree);
    return file.isEmpty() ? operator : apply(operator, trees, file.get(), warning -> {});
  }

  /** Adds the file's settings where the operator has none, or throws {@link ConfigException}. */
  public static Target apply(
      Target operator, TreeReader trees, TreeReader.Entry file, Consumer<String> warnings)
      throws IOException {
    // Ignoring a symbolic link would silently drop the rules that it points to.
    if (!file.isFile()) {
      throw new ConfigException(FILE + " in " + operator + " is not an ordinary file");
    }
    return operator.withInTree(trees.head(file, Config.MAX_BYTES + 1), warnings);
  }
}
