package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an author sees and does in a clone, with no tarmac.conf and none of the bot's state. */
class AuthorIT extends Story {
  private Bot author;

  @BeforeEach
  void cloneTheProject() {
    trunk.commit("main").file("tarmac.conf", "[Tarmac]\nvoting_criteria = Approve >= 1\n").push();
    trunk.git().text("clone", "-q", trunk.url(), temp.resolve("author").toString());
    author = new Bot(temp.resolve("author"));
  }

  @AfterEach
  void leave() {
    author.close();
  }

  @Test
  void aSkipAndACancellationReachTheAuthorOnce() {
    bot.configure(
        "[Tarmac]\nsandbox = none\nhttp_token = sesame\npoll_interval = 3600\n"
            + forge.section()
            + "setup_command = echo no network; false\nverify_command = true");
    TestProposal fix = forge.propose("fix");
    var reviewing = forge.forge().reviewCommands().orElseThrow();
    reviewing.vote("fix", Vote.Kind.APPROVE, TestForge.GRACE);
    bot.serve();
    author.env("TARMAC_URL", bot.url("").toString());
    assertThat(author.succeed("status", "gadget").out()).contains("git:gadget: idle");
    assertThat(author.run("request", "pause").err()).contains("set $TARMAC_HTTP_TOKEN");

    author.env("TARMAC_HTTP_TOKEN", "sesame");
    assertThat(author.succeed("approve", "origin", "fix").err()).isEmpty();
    bot.until("the skip", () -> !fix.comments().isEmpty());
    assertThat(author.succeed("show", "origin", "fix").out())
        .contains("approved, but skipped: setup_command failed", "no network")
        .containsPattern("Comment +\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d\n");

    author.succeed("request", "cancel", "gadget", "fix");
    bot.until("the cancellation", () -> fix.comments().size() > 1);
    assertThat(author.succeed("list").out())
        .containsPattern("fix +Approved +1 Approve +cancelled by ");
    assertThat(fix.comments()).hasSize(2);
  }

  @Test
  void approveWarnsOfTheVotesAndOfABotThatIsAway() {
    TestProposal fix = forge.propose("fix");

    var git = GitCommand.in(temp.resolve("author"));
    git.text("pull", "-q", "origin", "fix");
    git.text("checkout", "-qb", "fix");
    git.config("user.name", "Ada")
        .config("user.email", "ada@example.org")
        .text("commit", "--allow-empty", "-m", "More");

    Run run = author.succeed("approve", "origin:main", "fix", "--url", bot.url("").toString());

    assertThat(run.err())
        .contains(
            "the votes do not meet Approve >= 1",
            "the bot was not told",
            "has commits that are not pushed");
    assertThat(fix.status()).isEqualTo(Status.APPROVED);
    assertThat(author.succeed("close", "origin", "fix", "-m", "A duplicate").out())
        .isEqualTo("fix: Rejected\n");
    assertThat(fix.comments()).containsExactly("A duplicate");
  }

  @Test
  void aQuietRunFromCronNoticesAMergeByHandAndNamesStrandedProposals() {
    target("");
    TestProposal fix = forge.propose("fix");
    trunk.set("main", "fix");
    trunk.set("refs/tarmac/proposals/master/old", oldRecord());

    Run run = bot.merge("-v", "-q");

    assertThat(fix.status()).isEqualTo(Status.MERGED);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("old (Needs review) at refs/tarmac/proposals/master/old")
        .doesNotContain("INFO");
  }

  private String oldRecord() {
    forge.propose("old");
    String record = trunk.tip("refs/tarmac/proposals/main/old");
    trunk.deleteBranch("refs/tarmac/proposals/main/old");
    return record;
  }
}
