package io.tarmac4j.model.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamedCheckTest {
  private static final String DOCS =
      "check.docs.command = make\ncheck.docs.paths = docs/**,\n  *.md\n";

  @Test
  void checksAreReadInTheOrderOfTheirNames() {
    var target = target("check.Py3.11.command = tox\n" + DOCS);
    assertThat(target.checks())
        .containsExactly(
            new NamedCheck("docs", "make", List.of("docs/**", "*.md")),
            new NamedCheck("py3.11", "tox", List.of()));
    assertThat(target.pluginKeys()).isEmpty();
  }

  @Test
  void checksComeFromOneFileOnly() {
    byte[] file =
        "[Tarmac]\ncheck.own.command = x\ncheck.docs.command = true\n"
            .getBytes(StandardCharsets.UTF_8);
    var warnings = new ArrayList<String>();
    assertThat(target("").withInTree(file, warnings::add).checks())
        .extracting(NamedCheck::name)
        .containsExactly("docs", "own");
    assertThat(warnings).isEmpty();
    assertThat(target(DOCS).withInTree(file, warnings::add).checks())
        .isEqualTo(target(DOCS).checks());
    assertThat(warnings).singleElement().asString().contains("ignored");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check.a.paths = a",
        "check.a.comand = x",
        "checks.a.command = x",
        "check.a.cmd = x",
        "check.a/b.command = x",
        "check...command = x",
        "check.command = x",
        "check.verify_command.command = x",
        "check.a.command = x\n check.a.paths = a",
        "check.a.command make A=b"
      })
  void aCheckThatWouldBeDroppedIsAnError(String keys) {
    assertThatThrownBy(() -> target(keys))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("check");
    byte[] file = ("[Tarmac]\n" + keys).getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> target("").withInTree(file, warning -> {}))
        .isInstanceOf(ConfigException.class);
  }

  private static Target target(String keys) {
    return Config.parse(
            "[git:gadget]\nurl = /srv/gadget.git\n" + keys, Dirs.under(Path.of("/nowhere")))
        .target("git:gadget");
  }
}
