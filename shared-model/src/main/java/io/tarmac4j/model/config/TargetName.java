package io.tarmac4j.model.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A section's name taken apart: {@code FORGE:REPOSITORY[:BRANCH]}. */
record TargetName(String forge, String repository, @Nullable String branch) {
  private static final Pattern FORM = Pattern.compile("(lp|git):([^:\\s]+)(?::([^:\\s]+))?");
  private static final Pattern BAZAAR =
      Pattern.compile("([^~/+][^/]*|~[^/]+/[^/+][^/]*)/([^/+][^/]*)");

  /** Reads a name, or throws an IllegalArgumentException that says what to write. */
  static TargetName parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "a section is [Tarmac], [lp:REPOSITORY[:BRANCH]] or [git:NAME[:BRANCH]]");
    }
    Matcher bazaar = BAZAAR.matcher(form.group(2));
    if (form.group(1).equals("lp") && bazaar.matches()) {
      throw new IllegalArgumentException(
          ("this names a Bazaar branch. For Git write [lp:%s] for the default branch, or"
                  + " [lp:%s:%s] for the branch of that name")
              .formatted(bazaar.group(1), bazaar.group(1), bazaar.group(2)));
    }
    String branch = form.group(3);
    return new TargetName(
        form.group(1),
        form.group(2),
        branch == null ? null : branch.replaceFirst("^refs/heads/", ""));
  }

  @Override
  public String toString() {
    return forge + ":" + repository + (branch == null ? "" : ":" + branch);
  }
}
