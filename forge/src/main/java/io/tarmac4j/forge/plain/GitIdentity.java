package io.tarmac4j.forge.plain;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.config.ConfigException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Who is running a command, as their Git configuration has it. */
final class GitIdentity {
  private GitIdentity() {}

  /** The person in this directory, or a {@link ConfigException} that says what to set. */
  static Person in(Path directory, Map<String, String> environment) {
    var git = GitCommand.in(directory).asUser(environment);
    return Person.of(
        setting(git, environment, "name", "\"Your Name\""),
        setting(git, environment, "email", "you@example.org"));
  }

  private static String setting(
      GitCommand git, Map<String, String> environment, String key, String example) {
    String value = git.run("config", "--get", "user." + key).text();
    if (value.isBlank()) {
      value = environment.getOrDefault("GIT_AUTHOR_" + key.toUpperCase(Locale.ROOT), "");
    }
    // Git drops these too; they would break the lines of a commit.
    value = value.replaceAll("[<>\\p{Cntrl}]", "").strip();
    if (value.isEmpty()) {
      throw new ConfigException(
          "Git's user.%s is not set, so nobody can be named. Run: git config --global user.%s %s"
              .formatted(key, key, example));
    }
    return value;
  }
}
