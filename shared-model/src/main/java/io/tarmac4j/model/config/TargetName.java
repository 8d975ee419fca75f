package io.tarmac4j.model.config;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parts of a section's name: {@code FORGE:REPOSITORY[:BRANCH]}. */
record TargetName(String forge, String repository, @Nullable String branch) {
  private static final Pattern FORM = Pattern.compile("(\\w+):([^:\\s]+)(?::([^:\\s]+))?");

  /** Reports every section that a forge refuses at once, since an old file may have many. */
  static void checkAll(Ini ini) {
    List<String> errors = new ArrayList<>();
    for (Ini.Section section : ini.sections()) {
      try {
        if (ForgeRegistry.isTargetName(section.name())) {
          parse(section.name());
        }
      } catch (IllegalArgumentException e) {
        errors.add(ini.at(section.line(), "[" + section.name() + "]: " + e.getMessage()));
      }
    }
    if (!errors.isEmpty()) {
      throw new ConfigException(String.join("\n", errors));
    }
  }

  /** Reads a name, or throws an IllegalArgumentException that says what to write. */
  static TargetName parse(String text) {
    Matcher form = FORM.matcher(text);
    ForgeRegistry.find(form.matches() ? form.group(1) : "")
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "a section is [Tarmac], " + ForgeRegistry.sectionForms()))
        .checkRepository(form.group(2));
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
