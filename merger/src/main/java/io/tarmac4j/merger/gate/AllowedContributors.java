package io.tarmac4j.merger.gate;

import io.tarmac4j.merger.message.Credits;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.plugin.Decision;
import java.util.List;
import java.util.Objects;

/** Every commit's author must be among {@code allowed_contributors}. */
final class AllowedContributors implements Gate<Gates.Content> {
  /** Checking an author costs forge requests, so stop after this many that are not allowed. */
  private static final int MOST_NAMED = 10;

  @Override
  public Decision check(Gates.Content content) {
    List<String> allowed = content.rules().get(Keys.ALLOWED_CONTRIBUTORS);
    if (allowed.isEmpty()) {
      return Decision.pass();
    }
    List<String> strangers =
        content.commits().stream()
            .map(commit -> Objects.requireNonNullElse(Credits.author(commit).email(), ""))
            .distinct()
            .filter(email -> email.isBlank() || !content.forge().isAmong(email, allowed))
            .limit(MOST_NAMED)
            .map(email -> email.isBlank() ? "(no address)" : email)
            .toList();
    return strangers.isEmpty()
        ? Decision.pass()
        : Decision.reject(
            strangers.get(0) + " is not an allowed contributor",
            "These authors are not among the allowed contributors (%s):\n\n  %s"
                .formatted(String.join(", ", allowed), String.join("\n  ", strangers)));
  }
}
