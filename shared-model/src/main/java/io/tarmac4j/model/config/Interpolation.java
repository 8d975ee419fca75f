package io.tarmac4j.model.config;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Expands {@code %%} and {@code %(key)s} in values. Any other {@code %} stays. */
final class Interpolation {
  private static final Pattern REFERENCE = Pattern.compile("%%|%\\(([^()\\n]{1,200})\\)s");
  private static final int MAX_DEPTH = 10;
  private static final int MAX_LENGTH = 1024 * 1024;

  private final Ini ini;
  private final Map<String, Ini.Entry> entries;
  private final Map<String, String> expanded = new HashMap<>();

  Interpolation(Ini ini, Map<String, Ini.Entry> entries) {
    this.ini = ini;
    this.entries = entries;
  }

  /** The keys that the file's values refer to. */
  static Set<String> references(Ini ini) {
    return ini.sections().stream()
        .flatMap(section -> section.entries().values().stream())
        .flatMap(entry -> REFERENCE.matcher(entry.value()).results())
        .filter(reference -> reference.group(1) != null)
        .map(reference -> reference.group(1).toLowerCase(Locale.ROOT))
        .collect(Collectors.toSet());
  }

  String expand(Ini.Entry entry) {
    return expand(entry, 0);
  }

  private String expand(Ini.Entry entry, int depth) {
    if (depth > MAX_DEPTH) {
      throw ini.error(entry.line(), entry.key() + " refers to itself, or through too many keys");
    }
    StringBuilder text = new StringBuilder();
    Matcher reference = REFERENCE.matcher(entry.value());
    while (reference.find()) {
      String name = reference.group(1);
      reference.appendReplacement(text, "");
      text.append(name == null ? "%" : valueOf(name.toLowerCase(Locale.ROOT), entry, depth));
      if (text.length() > MAX_LENGTH) {
        throw ini.error(
            entry.line(), entry.key() + " expands to over " + MAX_LENGTH + " characters");
      }
    }
    return reference.appendTail(text).toString();
  }

  private String valueOf(String name, Ini.Entry user, int depth) {
    Ini.Entry entry = entries.get(name);
    if (entry == null) {
      throw ini.error(
          user.line(),
          user.key() + " refers to %(" + name + ")s, which is not set; write %% for %");
    }
    String value = expanded.get(name);
    if (value == null) {
      value = expand(entry, depth + 1);
      expanded.put(name, value);
    }
    return value;
  }
}
