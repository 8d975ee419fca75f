package io.tarmac4j.forge.pulls;

import java.util.List;

/**
 * What a branch's protection asks of a request.
 *
 * @param readable false if the branch is protected by rules that the bot cannot read or enforce
 * @param requiredChecks names and globs
 */
public record Protection(
    boolean isProtected, boolean readable, int requiredApprovals, List<String> requiredChecks) {
  public static final Protection NONE = new Protection(false, true, 0, List.of());
  public static final Protection UNREADABLE = new Protection(true, false, 0, List.of());
}
