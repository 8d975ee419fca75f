package io.tarmac4j.model.config;

import io.tarmac4j.model.CommitCheck;
import java.nio.file.Path;
import java.util.List;

/** Reads the values of the keys for an outside CI. */
final class CiKeys {
  private CiKeys() {}

  static List<String> checks(String text, Path base) {
    List<String> names = Types.LIST.read(text, base);
    if (names.contains(CommitCheck.OWN_NAME)) {
      throw new IllegalArgumentException(
          CommitCheck.OWN_NAME + " is the bot's own status, so it cannot be a check");
    }
    if (!names.isEmpty() && names.stream().allMatch(CommitCheck::isGlob)) {
      throw new IllegalArgumentException(
          "a glob passes if nothing matches it, so name at least one check in full");
    }
    return names;
  }

  static String branchPrefix(String text, Path base) {
    if (!text.matches("\\w[\\w./-]{0,99}")
        || text.matches("refs/.*|.*(//|\\.\\.|/\\.|\\.lock/).*")) {
      throw new IllegalArgumentException("it must be the start of a branch name, such as tarmac/");
    }
    return text;
  }
}
