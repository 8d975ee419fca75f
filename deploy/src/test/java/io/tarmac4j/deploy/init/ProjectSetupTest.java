package io.tarmac4j.deploy.init;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectSetupTest {
  @TempDir Path home;
  private Path project;
  private Dirs dirs;
  private String url;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void begin() throws IOException {
    project = Files.createDirectories(home.resolve("project"));
    dirs = Dirs.under(home.resolve("bot"));
    url = home.resolve("gadget.git").toString();
    environment.putAll(Map.of("HOME", home.toString(), "PATH", "/usr/bin:/bin"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pom.xml | x | mvn -B verify",
        "pom.xml mvnw | x | sh ./mvnw -B verify",
        "build.gradle.kts gradlew | x | ./gradlew --no-daemon check",
        "build.gradle | x | gradle --no-daemon check",
        "Cargo.toml Makefile | test: | cargo test --workspace",
        "go.mod | x | go test ./...",
        "package.json | {\"scripts\": {\"test\": \"jest\"}} | npm test",
        "pyproject.toml | x | python3 -m pytest",
        "pyproject.toml src/calc/a.py | x | PYTHONPATH=src python3 -m pytest",
        "tests/test_a.py package.json | x | python3 -m pytest",
        "Makefile | all check: x | make check",
        "Makefile tests/test_a.py | test: | make test"
      })
  void guessesTheCommand(String files, String text, String command) throws IOException {
    Stream.of(files.split(" ")).forEach(file -> Bot.write(project.resolve(file), text));
    assertThat(init()).contains(command, "tarmac check --build");
    assertThat(target().get(Keys.VERIFY_COMMAND)).isEqualTo(command);
    assertThat(target().get(Keys.BATCH_SIZE)).isEqualTo(Integer.MAX_VALUE);
  }

  @Test
  void withNoGuessTheSectionIsACommentAndIsWrittenOnce() throws IOException {
    Bot.write(
        project.resolve("package.json"), "{\"scripts\": {\"test\": \"echo no test specified\"}}");
    Bot.write(project.resolve("Makefile"), "test := 1\nall:\n");
    assertThat(init()).contains("give verify_command");
    assertThat(init()).contains("nothing was changed");
    assertThat(dirs.configFile()).content().containsOnlyOnce("# [git:gadget]");
    assertThat(Config.load(dirs).targets()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void appendsToAFileAsItWasSavedAndOnlyOnce(String charset) throws IOException {
    byte[] before = "# für alle\r\n[git:gadget]\r\nurl = /srv/other/gadget.git".getBytes(charset);
    Files.write(Bot.write(dirs.configFile(), ""), before);
    Bot.write(project.resolve("go.mod"), "");
    init();
    assertThat(init()).contains("[git:gadget-2] already");
    assertThat(Files.readAllBytes(dirs.configFile())).startsWith(before);
    assertThat(Config.load(dirs).targets())
        .map(it -> it.get(Keys.URL))
        .containsExactly("/srv/other/gadget.git", url);
  }

  @Test
  void leavesABadFileAlone() {
    Bot.write(dirs.configFile(), "nonsense");
    assertThatThrownBy(this::init).hasMessageContaining("line 1");
    assertThat(dirs.configFile()).hasContent("nonsense");
  }

  @ParameterizedTest
  @CsvSource({
    "https://ada:p@ss@host/a.git, https://host/a.git",
    "https://ada:p/ss@host/a.git, https://host/a.git",
    "https://token@host:8443/a.git?key=1, https://host:8443/a.git",
    "https://host:8443/@team/a.git, https://host:8443/@team/a.git",
    "ssh://git:pass@host/a.git, ssh://git@host/a.git",
    "git@host:a.git, git@host:a.git"
  })
  void copiesNoPassword(String given, String written) {
    assertThat(ProjectSetup.withoutPassword(given)).isEqualTo(written);
  }

  @Test
  void letsThroughTheToolsThatTheCommandNeedsAndNoOthers() throws IOException {
    Stream.of(
            ".cargo/bin/cargo",
            ".cargo/bin/rustup",
            ".rustup/settings.toml",
            ".pyenv/shims/python3")
        .forEach(file -> Bot.write(home.resolve(file), ""));
    environment.put("PATH", home + "/.cargo/bin:" + home + "/.pyenv/shims:/usr/bin");
    Bot.write(project.resolve("Makefile"), "check:\n\tcargo test\n");
    init();
    assertThat(target().get(Keys.SANDBOX_READ))
        .containsExactly(home.resolve(".cargo/bin"), home.resolve(".rustup"));
  }

  @Test
  void usesTheProjectsVirtualenv() throws IOException {
    Stream.of("pytest.ini", ".venv/pyvenv.cfg", ".venv/bin/python3")
        .forEach(file -> Bot.write(project.resolve(file), ""));
    init();
    assertThat(target().get(Keys.VERIFY_COMMAND)).contains(project + "/.venv/bin");
    assertThat(target().get(Keys.SANDBOX_READ)).containsExactly(project.resolve(".venv"));
  }

  @Test
  void doesNotOverrideTheProjectsOwnCommand() throws IOException {
    Bot.write(project.resolve("pom.xml"), "");
    Bot.write(project.resolve("tarmac.conf"), "[Tarmac]\nverify_command = ./ci\n");
    init();
    assertThat(target().sets(Keys.VERIFY_COMMAND)).isFalse();
  }

  @Test
  void guessesFromTheRepositoryThatAUrlNames() throws IOException {
    var remote = TestRemote.create(Path.of(url));
    remote.commit("main").file("go.mod", "module x").push();
    Bot.write(project.resolve("pom.xml"), "");
    assertThat(new ProjectSetup(dirs, environment).add(url, project, true)).contains("go test");
  }

  private String init() throws IOException {
    return new ProjectSetup(dirs, environment).add(url, project, false);
  }

  private Target target() {
    return Config.load(dirs).target("gadget");
  }
}
