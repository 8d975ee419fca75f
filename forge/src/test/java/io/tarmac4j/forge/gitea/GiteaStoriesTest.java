package io.tarmac4j.forge.gitea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStories;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GiteaStoriesTest extends PullStories {
  @Override
  protected PullFixture open(Path directory) throws IOException {
    return new GiteaFixture(directory);
  }

  @Test
  void checkNamesEachMissingSettingAndRight() {
    var gitea = (GiteaFixture) site;
    String owner = GiteaServer.OWNER;
    gitea.call(owner, "PATCH", "", Map.of("has_pull_requests", true, "allow_manual_merge", false));
    gitea.call(
        owner,
        "POST",
        "/branch_protections",
        Map.of("rule_name", "main", "enable_merge_whitelist", true));
    GiteaServer server = GiteaServer.shared();
    String weak = server.token(GiteaServer.BOT, "read:repository", "read:issue", "read:user");
    String text = site.section().replace(server.botToken(), weak) + "land_label = absent";
    Config config = Config.parse(text, Dirs.under(temp));

    assertThatThrownBy(new GiteaProvider().open(config, config.target(site.target()))::check)
        .hasMessageContainingAll(
            "allow_manual_merge",
            "push allowlist",
            "merge allowlist",
            "write:issue",
            "write:repository",
            "no label absent");
  }

  /** The benchmark "idle" has the full size, and real processes. */
  @Test
  @Override
  public void anIdlePollMakesAtMostThreeRequestsEvenInANewProcess() {
    Agit.open((GiteaFixture) site, GiteaServer.PAGE);
    super.anIdlePollMakesAtMostThreeRequestsEvenInANewProcess();

    assertThat(forge.open()).hasSize(GiteaServer.PAGE + 1);
  }

  @Test
  void aReadersAgitPushCanBeApprovedAndFetched() throws IOException {
    String head = Agit.open((GiteaFixture) site, 1).get(0);
    land("1");

    Proposal proposal = forge.poll().approved().get(0);

    assertThat(proposal.source().repository()).as("it has no branch to delete").isNotEmpty();
    try (var mirror = Repositories.openOrCreate(temp.resolve("mirror.git"))) {
      assertThat(new GitTransport(mirror).fetch(forge.source(proposal)).orElseThrow().name())
          .isEqualTo(head);
    }
  }

  @Test
  void aCommandInAReviewCountsAsInAComment() {
    String n = propose("parser");
    var review = Map.of("event", "APPROVED", "body", "Good.\n!land " + head(n));
    ((GiteaFixture) site).call(PullFixture.WRITER, "POST", "/pulls/" + n + "/reviews", review);
    assertThat(queued()).isEmpty();
    ((GiteaFixture) site).call(PullFixture.LANDER, "POST", "/pulls/" + n + "/reviews", review);
    assertThat(queued()).containsExactly(n);
    assertThat(botComments(n))
        .satisfiesExactly(
            it -> assertThat(it).contains("`alan` may not"),
            it -> assertThat(it).contains("approved by `grace`"));

    Proposal found = forge.find(read(n).change()).orElseThrow();
    int before = site.requestCount();
    assertThat(forge.votes(found)).hasSize(2);
    assertThat(site.requestCount() - before).as("only the two reviewers' names").isEqualTo(2);
  }

  @Test
  void rulesThatNameNoCheckOrCannotBeReadMakeARequestWait() {
    var gitea = (GiteaFixture) site;
    String n = propose("parser");
    land(n);
    var rule = Map.of("rule_name", "ma*", "enable_push", true, "enable_status_check", true);
    gitea.call(GiteaServer.OWNER, "POST", "/branch_protections", rule);
    assertWaits(n, "the check * is missing");
    site.postCheck(head(n), "ci/build", CommitCheck.State.SUCCESS);
    assertThat(queued()).containsExactly(n);

    // Gitea shows the rules to every reader, so only a proxy in front of it can hide them.
    gitea.proxy.refused = "/branches/main";
    assertWaits(n, "rules that the bot cannot read");
    newBot("voting_criteria = Disapprove == 0");
    assertThat(queued()).containsExactly(n);
  }
}
