package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.merger.sandbox.Sandbox;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The commands that need no running bot. */
class CommandsIT extends Story {
  @Test
  void aBranchIsProposedVotedOnApprovedAndShown() throws IOException {
    target("");
    String tip = trunk.commit("fix").file("a", "1").push();

    bot.succeed("propose", "git:gadget", "fix", "-m", "-d @is kept");
    bot.succeed("vote", "git:gadget", "fix", "needs", "FIXING");
    assertThat(bot.succeed("approve", "git:gadget", "fix").out())
        .contains("Approved at " + tip.substring(0, 7));

    JsonNode shown =
        Json.mapper().readTree(bot.succeed("show", "git:gadget", "fix", "--json").out());
    assertThat(shown.get("status").asText()).isEqualTo("Approved");
    assertThat(shown.get("commit_message").asText()).isEqualTo("-d @is kept");
    assertThat(shown.get("approved_revision").asText()).isEqualTo(tip);
    assertThat(shown.at("/votes/0/vote").asText()).isEqualTo("Needs Fixing");
    assertThat(shown.get("comments").isArray()).isTrue();
  }

  @Test
  void badUsageAndBadConfigExitTwoWithTheCause() {
    assertExit(2, "tarmac.conf does not exist", "merge");
    assertExit(2, "Did you mean", "mrege");
    target("verify_comand = make");
    assertExit(2, "did you mean verify_command?", "merge");
    bot.configure("[Tarmac]\nbroker_url = tcp://127.0.0.1:1\n" + forge.section());
    assertExit(2, "tarmac request poll", "merge");
    target("");
    assertExit(2, "no target is named git:nope", "merge", "git:nope");
    assertExit(2, "is not one of", "vote", "gadget", "fix", "maybe");
    assertExit(1, "has no proposal nope", "show", "gadget", "nope");
    assertExit(1, "no broker answers", "status");
  }

  @Test
  void checkSaysWhatToMendAndShowsNoSecret() {
    target(
        "verify_command = true\ntree_dir = TEMP\n[git:away]\nurl = http://bot:sesame-word@127.0.0.1:"
            + Programs.freePort()
            + "/away.git");

    Run check = bot.run("check", "--debug");

    assertThat(check.status()).isOne();
    assertThat(check.out())
        .contains(
            "ok   log",
            "ok   git:gadget forge",
            "FAIL git:away forge",
            "warn git:away verify",
            "FAIL git:gadget tree_dir",
            "2 problems");
    assertThat(check.out() + check.err()).doesNotContain("sesame-word");
  }

  @Test
  void checkFailsKeysThatWouldStopEverySandboxedBuild() {
    String url = forge.section().lines().skip(1).collect(Collectors.joining("\n"));
    var other = TestForge.create(temp.resolve("other")).remote();
    touch("file");
    bot.configure(
        """
        [Tarmac]
        log_file = %s/file/tarmac.log
        %s
        [git:typo]
        %s
        sandbox_read = /no/such/path
        [git:sudo]
        url = %s
        verify_command = sudo make
        """
            .formatted(temp, forge.section(), url, other.url()));
    new Sandbox(bot.config()).probe(bot.config().target("gadget")).ifPresent(Programs::unavailable);

    Run check = bot.run("check");

    assertThat(check.status()).isOne();
    assertThat(check.out())
        .contains(
            "warn log",
            "ok   git:gadget sandbox",
            "FAIL git:typo sandbox: sandbox_read names /no/such/path",
            "FAIL git:sudo sandbox: sudo cannot work",
            "2 problems");
  }

  @Test
  void aProposalThatBeginsToConflictIsShownSoAndToldOnce() {
    target("conflict_notices = true");
    var reword = forge.propose("reword").file("README", "ours\n");
    assertThat(bot.succeed("preview", "gadget", "reword").out())
        .contains("2 files", "merges cleanly", "+ours");

    trunk.commit("main").file("README", "theirs\n").push();
    assertThat(bot.succeed("preview", "--refresh").out()).contains("reword", "conflicts in README");
    trunk.commit("main").file("NEWS", "more\n").push();
    bot.succeed("preview", "--refresh");

    assertThat(reword.comments()).singleElement().asString().contains("README");
  }

  private void assertExit(int status, String cause, String... arguments) {
    Run run = bot.run(arguments);
    assertThat(run.status()).as("%s", run).isEqualTo(status);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
  }
}
