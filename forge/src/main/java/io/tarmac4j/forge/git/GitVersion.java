package io.tarmac4j.forge.git;

import java.util.regex.Pattern;

/** The oldest git that will do: 2.38 brought {@code merge-tree --write-tree}. */
final class GitVersion {
  static final String NEEDED = "Tarmac needs git 2.38 or later on the PATH";

  private static final Pattern NUMBERS = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

  private GitVersion() {}

  /** Refuses the output of {@code git version} unless it names a recent one. */
  static void require(String banner) {
    var numbers = NUMBERS.matcher(banner);
    if (numbers.find()) {
      int major = Integer.parseInt(numbers.group(1));
      if (major > 2 || (major == 2 && Integer.parseInt(numbers.group(2)) >= 38)) {
        return;
      }
    }
    throw new GitException(NEEDED + ", but found \"" + banner + "\"");
  }
}
