package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.time.Duration;
import java.util.List;

/**
 * What a queue requires of an outside CI.
 *
 * @param checks the names and globs in {@code ci_checks}; empty if there is no CI
 */
public record CiPolicy(List<String> checks, Duration timeout) {
  public static final CiPolicy NONE = new CiPolicy(List.of(), Duration.ZERO);

  static CiPolicy of(Target target) {
    return new CiPolicy(target.get(Keys.CI_CHECKS), target.get(Keys.CI_TIMEOUT));
  }
}
