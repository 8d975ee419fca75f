package io.tarmac4j.forge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.ConfigException;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForgeProviderTest {
  @TempDir Path home;

  private Config parse(String text) {
    return Config.parse(text, Dirs.under(home));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[lp:widget/2.0]|write [lp:widget] for the default branch, or [lp:widget:2.0]",
        "[lp:~team/widget/trunk]|names a Bazaar branch",
        "[git:other]|needs a url",
        "[svn:other]|[gitea:OWNER/REPO[:BRANCH]]",
        "[gitea:acme/widget]|needs forge_url",
        "[forgejo:widget]|name the repository as OWNER/REPO"
      })
  void aWrongSectionSaysWhatToWrite(String section, String cause) {
    assertThatThrownBy(() -> parse(section))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll("tarmac.conf, line 1: ", cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lp:widget",
        "lp:widget:feature/x",
        "lp:~team/widget",
        "lp:~team/widget/+git/w:main",
        "lp:~ada/+git/w",
        "lp:ubuntu/+source/hello"
      })
  void launchpadsGitPathsAreTargets(String name) {
    assertThat(parse("[" + name + "]").targets()).extracting(Target::name).containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource({
    "git+ssh://ada@git.launchpad.net/~team/widget/+git/w,lp:~team/widget/+git/w",
    "https://git.launchpad.net/widget/,lp:widget",
    "https://git.launchpad.net.example.org/a%20b/widget.git,git:widget",
    "git@example.org:widget.git,git:widget",
    "/srv/my widget/.git,git:my-widget"
  })
  void aGitUrlGivesASectionThatCanBeRead(String url, String name) {
    Target target = parse(ForgeRegistry.sectionFor(url)).targets().get(0);

    assertThat(target.name()).isEqualTo(name);
    assertThat(target.find(Keys.URL).orElse(url)).isEqualTo(url);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "verify_command = true",
        "voting_criteria = Approve >= 2",
        "allowed_contributors = ada@example.org"
      })
  void twoSectionsForOneBranchFailIfTheirRulesDiffer(String rule) throws IOException {
    Path remote = remote();
    Path link = Files.createSymbolicLink(home.resolve("link"), remote);
    Config config =
        parse(
            "[git:w]\nurl = %s\n[git:w:main]\nurl = file://%s/\n%s\n[git:w:stable]\nurl = %s\n%s"
                .formatted(remote, link, rule, remote, rule));

    try (var forges = new Forges(config)) {
      for (String name : List.of("git:w", "git:w:main")) {
        assertThatThrownBy(() -> forges.forLanding(config.target(name)))
            .hasMessageContainingAll("[git:w]", "[git:w:main]", "rules differ");
      }
      assertThat(forges.forLanding(config.target("git:w:stable")).approved()).isEmpty();
    }
  }

  @Test
  void twoSectionsForOneBranchWorkIfTheirRulesAreTheSame() throws IOException {
    Config config = parse("[Tarmac]\nurl = %s\n[git:w]\n[git:w:main]".formatted(remote()));

    try (var forges = new Forges(config)) {
      assertThat(config.targets()).allMatch(it -> forges.forLanding(it).approved().isEmpty());
    }
  }

  @Test
  void aShortAndAFullNameOnLaunchpadAreTheSameBranch() throws IOException {
    try (var widget = new Widget(home)) {
      String full = "[lp:~devs/widget/+git/widget]";
      Config config = widget.config("[lp:widget]\nverify_command = true\n" + full);
      Config apart = widget.config("[lp:~nobody/widget]\nverify_command = true\n" + full);

      assertThatThrownBy(() -> new Forges(config).forLanding(config.targets().get(1)))
          .hasMessageContaining("rules differ");
      assertThat(new Forges(apart).forLanding(apart.targets().get(1)).approved()).isEmpty();
    }
  }

  private Path remote() throws IOException {
    Path work = Files.createDirectory(home.resolve("w"));
    var git = GitCommand.in(work).config("user.name", "A").config("user.email", "a@example.org");
    git.text("init", "--quiet", "--initial-branch=main");
    git.text("commit", "--quiet", "--allow-empty", "-m", "Start");
    return work;
  }
}
