package io.tarmac4j.merger.gate;

import io.tarmac4j.model.plugin.Decision;
import java.util.regex.Pattern;

/** Trunk must not gain a path that git refuses to check out, as {@code git merge} would see to. */
final class SafePaths implements Gate<Gates.Effect> {
  private static final Pattern FORBIDDEN =
      Pattern.compile("(?i)(?:^|/)(?:\\.{0,2}|(?:\\.git|git~1)[. ]*)(?:/|\\z)");

  @Override
  public Decision check(Gates.Effect effect) {
    return effect.changed().stream()
        .filter(entry -> entry.mode() != 0 && FORBIDDEN.matcher(entry.path()).find())
        .findFirst()
        .map(
            entry ->
                Decision.reject(
                    "it has a path that git cannot check out",
                    "Git refuses to check out the path " + entry.path() + "."))
        .orElse(Decision.pass());
  }
}
