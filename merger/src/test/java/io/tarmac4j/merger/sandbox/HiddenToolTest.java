package io.tarmac4j.merger.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.merger.worktree.WorkTreeFixture;
import io.tarmac4j.model.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HiddenToolTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "cargo, .cargo/bin, .cargo/bin/rustup .rustup/settings.toml, .cargo/bin .rustup",
    "python3, .pyenv/shims, .pyenv/version, .pyenv",
    "npm, .nvm/versions/node/v20/bin, .nvm/nvm.sh, .nvm/versions/node/v20",
    "python3, venv/bin, venv/pyvenv.cfg, venv",
    "tool, .local/bin, .local/share/other, .local/bin",
  })
  void namesWhatToLetThroughUntilItIs(String program, String bin, String files, String needs)
      throws IOException {
    for (String name : (bin + "/" + program + " " + files).split(" ", 0)) {
      Files.createDirectories(home.resolve(name).getParent());
      Files.createFile(home.resolve(name));
    }
    String paths =
        Stream.of(needs.split(" ", 0)).map(it -> home + "/" + it).collect(Collectors.joining(", "));

    assertThat(find("", bin, program))
        .singleElement()
        .satisfies(
            tool ->
                assertThat(tool.advice())
                    .contains(bin + "/" + program)
                    .endsWith("sandbox_read: " + paths));
    assertThat(find("sandbox_read = " + paths, bin, program)).isEmpty();
  }

  private List<HiddenTool> find(String keys, String bin, String program) throws IOException {
    Config config = WorkTreeFixture.config(home.resolve("bot"), keys);
    var environment = Map.of("HOME", home.toString(), "PATH", home.resolve(bin) + ":/usr/bin:/bin");
    return HiddenTool.find(
        config, config.target("gadget"), List.of("cd src && " + program + " test"), environment);
  }
}
