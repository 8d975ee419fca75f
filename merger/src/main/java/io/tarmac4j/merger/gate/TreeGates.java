package io.tarmac4j.merger.gate;

import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.Finding;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;

/**
 * The rules on the paths that merging a proposal changes.
 *
 * @param operator the operator's settings, without those of the tree
 */
public record TreeGates(Target operator, TreeReader trees) {
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "(?i)(?:^|/)\\.{0,2}(?:/|\\z)|(?:^|[/\\\\])(?:\\.git|git~1)[. ]*(?:[/\\\\:]|\\z)");
  private static final Pattern FORBIDDEN_TO_LINKS =
      Pattern.compile("(?i)(?:^|[/\\\\])(?:\\.gitmodules|gitmod~[1-4])[. ]*(?:[/:]|\\z)");

  /** The first objection, cheapest rule first. */
  public Optional<Finding> check(List<TreeReader.Entry> changed) throws IOException {
    List<TreeReader.Entry> written = changed.stream().filter(entry -> entry.mode() != 0).toList();
    Optional<Finding> path = checkPaths(written);
    return path.isPresent() ? path : brokenSettings(written);
  }

  /** The one rule that holds for every commit that lands, and not only for the last. */
  public static Optional<Finding> checkPaths(List<TreeReader.Entry> changed) {
    for (TreeReader.Entry entry : changed) {
      if (entry.mode() != 0 && isForbidden(entry)) {
        return reject(
            "it has a path that git cannot check out",
            "Git refuses to check out the path " + entry.path() + ".");
      }
    }
    return Optional.empty();
  }

  /** Whether git refuses to check the path out, and so {@code git merge} would fail. */
  private static boolean isForbidden(TreeReader.Entry entry) {
    return FORBIDDEN.matcher(entry.path()).find()
        || (entry.mode() == FileMode.TYPE_SYMLINK
            && FORBIDDEN_TO_LINKS.matcher(entry.path()).find());
  }

  /** A broken tarmac.conf must not land: it would block every proposal, even the fix. */
  private Optional<Finding> brokenSettings(List<TreeReader.Entry> written) throws IOException {
    for (TreeReader.Entry entry : written) {
      if (entry.path().equals(InTreeSettings.FILE)) {
        try {
          InTreeSettings.apply(operator, trees, entry, warning -> {});
        } catch (ConfigException e) {
          return reject(
              "it breaks " + InTreeSettings.FILE,
              "With this proposal merged, the target's settings could not be read:\n\n"
                  + e.getMessage());
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Finding> reject(String summary, String comment) {
    return Optional.of(new Finding(summary, comment));
  }
}
