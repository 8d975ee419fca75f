package io.tarmac4j.merger.gate;

import io.tarmac4j.merger.mirror.TreeReader;
import io.tarmac4j.model.plugin.Decision;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;

/** Rejects paths that git refuses to check out, as {@code git merge} does. */
final class SafePaths implements Gate<Gates.Effect> {
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "(?i)(?:^|/)\\.{0,2}(?:/|\\z)|(?:^|[/\\\\])(?:\\.git|git~1)[. ]*(?:[/\\\\:]|\\z)");
  private static final Pattern FORBIDDEN_TO_LINKS =
      Pattern.compile("(?i)(?:^|[/\\\\])(?:\\.gitmodules|gitmod~[1-4])[. ]*(?:[/:]|\\z)");

  @Override
  public Decision check(Gates.Effect effect) {
    return effect.changed().stream()
        .filter(entry -> entry.mode() != 0 && isForbidden(entry))
        .findFirst()
        .map(
            entry ->
                Decision.reject(
                    "it has a path that git cannot check out",
                    "Git refuses to check out the path " + entry.path() + "."))
        .orElse(Decision.pass());
  }

  private static boolean isForbidden(TreeReader.Entry entry) {
    return FORBIDDEN.matcher(entry.path()).find()
        || (entry.mode() == FileMode.TYPE_SYMLINK
            && FORBIDDEN_TO_LINKS.matcher(entry.path()).find());
  }
}
