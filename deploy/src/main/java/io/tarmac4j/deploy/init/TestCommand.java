package io.tarmac4j.deploy.init;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.config.Ini;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A guess at how a project's tests are run.
 *
 * @param source the file that the guess rests on
 * @param setup what fetches its dependencies, if the command does not
 * @param programs what the commands need on PATH
 * @param indirect text whose words may name further programs, such as a Makefile
 */
record TestCommand(
    String source, @Nullable String setup, String verify, List<String> programs, String indirect) {
  private static final int MAX_BYTES = 1024 * 1024;

  /** A language's own tool comes before a Makefile, which often only wraps it. */
  static Optional<TestCommand> guess(Path root) {
    return Stream.of(
            first(root, "pom.xml")
                .map(
                    file ->
                        has(root, "mvnw")
                            ? of(file, "sh ./mvnw -B verify", "java")
                            : of(file, "mvn -B verify", "mvn", "java")),
            first(
                    root,
                    "build.gradle",
                    "build.gradle.kts",
                    "settings.gradle",
                    "settings.gradle.kts")
                .map(
                    file ->
                        has(root, "gradlew")
                            ? of(file, "./gradlew --no-daemon check", "java")
                            : of(file, "gradle --no-daemon check", "gradle", "java")),
            first(root, "Cargo.toml").map(file -> of(file, "cargo test --workspace", "cargo")),
            first(root, "go.mod").map(file -> of(file, "go test ./...", "go")),
            npm(root),
            pytestFile(root).map(it -> pytest(root, it)),
            make(root),
            first(root, "pyproject.toml", "setup.py").map(it -> pytest(root, it)))
        .flatMap(Optional::stream)
        .findFirst();
  }

  boolean isPython() {
    return programs.contains("pytest");
  }

  private static TestCommand of(String source, String verify, String... programs) {
    return new TestCommand(source, null, verify, List.of(programs), "");
  }

  /** Run as a module, pytest imports the tree that is being built before any installed copy. */
  private static TestCommand pytest(Path root, String source) {
    // An editable install points to the user's clone, and so would test the wrong code.
    String path = Files.isDirectory(root.resolve("src")) ? "PYTHONPATH=src " : "";
    return of(source, path + "python3 -m pytest", "python3", "pytest");
  }

  private static Optional<TestCommand> npm(Path root) {
    String script;
    try {
      script = Json.mapper().readTree(text(root, "package.json")).at("/scripts/test").asText();
    } catch (IOException notJson) {
      return Optional.empty();
    }
    String setup =
        first(root, "package-lock.json", "npm-shrinkwrap.json").isPresent()
            ? "npm ci"
            : "npm install";
    // The script that 'npm init' writes only fails.
    return script.isBlank() || script.contains("no test specified")
        ? Optional.empty()
        : Optional.of(
            new TestCommand("package.json", setup, "npm test", List.of("npm", "node"), script));
  }

  private static Optional<String> pytestFile(Path root) {
    return first(root, "pytest.ini", "conftest.py", "tests/conftest.py")
        .or(
            () ->
                Stream.of("pyproject.toml", "setup.cfg", "tox.ini")
                    .filter(file -> text(root, file).contains("pytest"))
                    .findFirst())
        .or(
            () ->
                make(root).isPresent()
                    ? Optional.empty()
                    : Stream.of("", "tests/", "test/")
                        .flatMap(
                            directory ->
                                Stream.ofNullable(root.resolve(directory).toFile().list())
                                    .flatMap(Stream::of)
                                    .filter(name -> name.matches("test_.*\\.py|.*_test\\.py"))
                                    .sorted()
                                    .map(directory::concat))
                        .findFirst());
  }

  private static Optional<TestCommand> make(Path root) {
    return first(root, "GNUmakefile", "makefile", "Makefile")
        .flatMap(
            file -> {
              String rules = text(root, file);
              return Stream.of("check", "test", "tests")
                  .filter(
                      goal ->
                          Pattern.compile(
                                  "(?m)^(?:[\\w./-]++ ++)*"
                                      + goal
                                      + "(?: ++[\\w./-]++)* *+:(?!:?=)")
                              .matcher(rules)
                              .find())
                  .findFirst()
                  .map(goal -> new TestCommand(file, null, "make " + goal, List.of("make"), rules));
            });
  }

  private static boolean has(Path root, String file) {
    return Files.isRegularFile(root.resolve(file));
  }

  private static Optional<String> first(Path root, String... files) {
    return Stream.of(files).filter(file -> has(root, file)).findFirst();
  }

  private static String text(Path root, String file) {
    if (!has(root, file)) {
      return "";
    }
    try (var in = Files.newInputStream(root.resolve(file))) {
      return Ini.decode(in.readNBytes(MAX_BYTES)).replace("\uFEFF", "");
    } catch (IOException e) {
      throw new CommandException("cannot read " + root.resolve(file), e);
    }
  }
}
