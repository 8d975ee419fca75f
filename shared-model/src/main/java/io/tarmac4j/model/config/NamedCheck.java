package io.tarmac4j.model.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * A check, as {@code check.NAME.command} and {@code check.NAME.paths} give it.
 *
 * @param paths patterns as in .gitignore; empty if it has all files
 */
public record NamedCheck(String name, String command, List<String> paths) {
  private static final String COMMAND = "command";
  private static final String PATHS = "paths";
  private static final Pattern KEY =
      Pattern.compile("check\\.([a-z0-9][a-z0-9._-]{0,63})\\.(command|paths)");
  private static final Pattern LOOKALIKE =
      Pattern.compile("(\\w{3,7})\\.(.*)[._-](\\w{3,9})( .*)?");

  /** The key that a name such as {@code check.docs.paths} sets. */
  static Optional<Key<?>> key(String name) {
    Matcher key = KEY.matcher(name);
    if (!key.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        key.group(2).equals(COMMAND) ? commandKey(key.group(1)) : pathsKey(key.group(1)));
  }

  /** Whether an unknown key was probably meant to define a check. */
  static boolean isMisspelt(String name) {
    Matcher key = LOOKALIKE.matcher(name);
    var distance = LevenshteinDistance.getDefaultInstance();
    return name.matches("check\\.(command|paths)")
        || (key.matches()
            && distance.apply(key.group(1), "check") <= 2
            && Stream.of(COMMAND, PATHS, "cmd")
                .anyMatch(it -> distance.apply(key.group(3), it) <= 2));
  }

  /** The checks that have a command, by name. */
  static List<NamedCheck> in(Values values) {
    var checks = new ArrayList<NamedCheck>();
    for (String name : names(values)) {
      List<String> paths = values.find(pathsKey(name)).orElse(List.of());
      values.find(commandKey(name)).ifPresent(it -> checks.add(new NamedCheck(name, it, paths)));
    }
    return checks;
  }

  static Optional<String> problem(Values values) {
    for (String name : names(values)) {
      if (name.equals(Keys.VERIFY_COMMAND.name())) {
        return Optional.of("has a check named " + name + ", which is a key's name");
      }
      if (values.find(pathsKey(name)).isPresent() && values.find(commandKey(name)).isEmpty()) {
        return Optional.of(
            "has check.%s.paths, so it needs check.%s.command too".formatted(name, name));
      }
    }
    return Optional.empty();
  }

  static Values without(Values values) {
    var rest = new HashMap<>(values.given());
    rest.keySet().removeIf(KEY.asMatchPredicate());
    return new Values(rest, values.base());
  }

  private static List<String> names(Values values) {
    return values.given().keySet().stream()
        .map(KEY::matcher)
        .filter(Matcher::matches)
        .map(key -> key.group(1))
        .distinct()
        .sorted()
        .toList();
  }

  private static Key<String> commandKey(String name) {
    return new Key<>("check." + name + "." + COMMAND, Key.Scope.IN_TREE, Types.TEXT, null);
  }

  private static Key<List<String>> pathsKey(String name) {
    return new Key<>("check." + name + "." + PATHS, Key.Scope.IN_TREE, Types.LIST, null);
  }
}
