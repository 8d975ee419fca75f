package io.tarmac4j.model.config;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds keys that would be ignored because they are misspelt or indented. */
final class Spelling {
  private static final int MAX_TYPOS = 2;
  private static final Pattern KEY_LINE = Pattern.compile("\\n([\\w.-]+)[ \\t]*[=:]");

  private static final Pattern FIELD = Pattern.compile("<([a-z_]+)>|%%\\(([a-z_]+)\\)s");
  private static final List<String> FIELDS =
      List.of(
          "commit_message",
          "author",
          "author_nick",
          "reviewer",
          "approved_by",
          "approved_by_nicks",
          "bugs_fixed",
          "review_url");

  private Spelling() {}

  /** The warning for a commit message template with fields that nothing fills in. */
  static Optional<String> unknownFields(Ini ini, Ini.Entry template) {
    return FIELD
        .matcher(template.value())
        .results()
        .filter(field -> !FIELDS.contains(field.group(field.group(1) == null ? 2 : 1)))
        .map(MatchResult::group)
        .distinct()
        .reduce((first, second) -> first + ", " + second)
        .map(
            unknown ->
                "%s has no field %s, so that text stays as it is; the fields are %s"
                    .formatted(template.key(), unknown, String.join(", ", FIELDS)))
        .map(text -> ini.at(template.line(), text));
  }

  /** The warning for an unknown key; a near miss of a key that guards trunk is an error. */
  static String unknown(Ini ini, Ini.Entry entry) {
    String name = entry.key();
    if (NamedCheck.isMisspelt(name)) {
      throw ini.error(
          entry.line(),
          "unknown key %s; a check has check.NAME.command and check.NAME.paths, with a NAME of up to 64 letters, digits, dots, dashes and underscores"
              .formatted(name));
    }
    // Tarmac's old name for verify_command.
    String plain = name.equals("test_command") ? "verify_command" : name.replaceAll("[-. ]+", "_");
    String clipped = plain.substring(0, Math.min(plain.length(), 100));
    Key<?> nearest =
        Collections.min(Keys.all(), Comparator.comparing(key -> distance(clipped, key)));
    for (Key<?> guard : Keys.guards()) {
      boolean typo = guard.equals(nearest) && distance(clipped, guard) <= MAX_TYPOS;
      // Also catches a missing "=", as in "verify_command make URL=x", and "verify_cmd".
      boolean runOn = name.startsWith(guard.name() + " ");
      if (typo || runOn || (guard.equals(Keys.VERIFY_COMMAND) && plain.matches("verify(_cmd)?"))) {
        throw ini.error(
            entry.line(),
            "unknown key %s; did you mean %s? Ignoring it would drop a guard"
                .formatted(name, guard.name()));
      }
    }
    return ini.at(
        entry.line(),
        "unknown key " + name + " is left to plugins; the nearest known is " + nearest.name());
  }

  /** Refuses a known key that a stray indent made part of the value above it. */
  static void checkIndents(Ini ini, Ini.Entry entry) {
    Matcher line = KEY_LINE.matcher(entry.value());
    boolean script = isScript(entry.key());
    while (line.find()) {
      String name = line.group(1).toLowerCase(Locale.ROOT);
      // A script may well set url=..., and a template have a line "URL: ...".
      boolean intended = script && !name.matches(".*[_.].*") && !line.group().endsWith(" =");
      if (Keys.find(name).isPresent() && !intended) {
        throw ini.error(
            entry.line(),
            "the line with " + name + " is indented, which makes it part of " + entry.key());
      }
    }
  }

  /** Whether a key holds a command or a template, whose text is free. */
  static boolean isScript(String key) {
    return key.endsWith("_command") || key.endsWith(".command") || key.endsWith("_template");
  }

  private static int distance(String name, Key<?> key) {
    return LevenshteinDistance.getDefaultInstance().apply(name, key.name());
  }
}
