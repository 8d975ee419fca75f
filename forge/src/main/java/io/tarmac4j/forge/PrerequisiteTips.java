package io.tarmac4j.forge;

import java.util.List;

/**
 * Commits that a proposal's prerequisite branch is known to have had. Git forgets them when the
 * branch is rewritten.
 *
 * @param sinceProposed those that it had while the dependent was proposed on top of it
 * @param others those that it had at some time, and that may have been moved to the dependent
 */
public record PrerequisiteTips(List<String> sinceProposed, List<String> others) {
  public static final PrerequisiteTips NONE = new PrerequisiteTips(List.of(), List.of());
}
