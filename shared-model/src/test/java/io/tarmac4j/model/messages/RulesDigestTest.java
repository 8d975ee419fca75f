package io.tarmac4j.model.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.plugin.host.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RulesDigestTest {
  @TempDir Path temp;

  @Test
  void everyRuleChangesIt() {
    assertThat(
            Stream.of(
                    "",
                    "verify_command =",
                    "verify_command = make",
                    "verify_command = make check",
                    "setup_command = make",
                    "fixup_command = make",
                    "voting_criteria = Approve >= 1",
                    "voting_criteria = Approve >= 2",
                    "allowed_contributors = ada@example.org",
                    "merge_method = rebase",
                    "commit_message_template = make",
                    "imply_commit_message = true")
                .map(keys -> digest("a", keys)))
        .doesNotHaveDuplicates();
  }

  @Test
  void pathsSecretsLimitsAndSpellingDoNot() throws IOException {
    plugin("a", "pre_commit", "true");
    plugin("b", "pre_commit", "true");
    plugin("b", "post_commit", "true");

    assertThat(digest("a", "voting_criteria = Approve>=1\nmerge_method = merge\nlint_cache = /a"))
        .isEqualTo(
            digest(
                "b",
                """
                voting_criteria = Approve >= 1
                verify_command_timeout = 5
                sandbox = none
                git_token = hunter2222
                lint_token = hunter3333
                lint_cache = /b
                """));
  }

  @Test
  void aPluginsContentAndKeysChangeIt() throws IOException {
    plugin("a", "pre_merge", "true");
    plugin("b", "pre_merge", "false");

    assertThat(
            List.of(
                digest("a", ""), digest("b", ""), digest("a", "lint_width = 72"), digest("c", "")))
        .doesNotHaveDuplicates();
  }

  @Test
  void messagesFromBeforeTheDigestsStillParse() {
    String land =
        """
        {"version":1,"job":"land","id":"j","target":"git:gadget","changes":[],"tree":"t"}""";
    String build =
        """
        {"version":1,"job":"build","id":"j","target":"git:gadget","changes":[]}""";
    String passed =
        """
        {"version":1,"outcome":"passed","stack":{"trunk":"c","trunk_tree":"t","layers":[]}}""";

    assertThat(Json.read(land, Job.class))
        .isEqualTo(new Job.Land("j", "git:gadget", List.of(), "t", null, null));
    assertThat(Json.read(build, Job.class).rules()).isNull();
    assertThat(Json.read(passed, Outcome.class))
        .isEqualTo(new Outcome.Passed(new Stack("c", "t", List.of()), null));
  }

  @Test
  void digestsSurviveTheirJson() {
    var pass = new PassedBuild("c", "t", "r", Map.of("fixParser", "d"));
    Job job = new Job.Land("j", "git:gadget", List.of(), "t", digest("a", ""), pass);

    assertThat(Json.read(Json.write(job), Job.class)).isEqualTo(job);
  }

  private RulesDigest digest(String machine, String keys) {
    Config config =
        Config.parse(
            "[git:gadget]\nurl = /" + machine + ".git\n" + keys, Dirs.under(temp.resolve(machine)));
    return RulesDigest.of(config.target("git:gadget"), Plugins.load(config));
  }

  private void plugin(String machine, String hook, String script) throws IOException {
    Path file =
        Files.createDirectories(temp.resolve(machine + "/config/plugins/" + hook)).resolve("lint");
    Files.writeString(file, "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
