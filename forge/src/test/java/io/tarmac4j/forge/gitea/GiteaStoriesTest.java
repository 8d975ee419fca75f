package io.tarmac4j.forge.gitea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStories;
import io.tarmac4j.forge.testing.TestRemote;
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

  @Test
  void aReadersAgitPushCanBeApprovedAndFetched() throws IOException {
    TestRemote copy = site.trunk().fork(temp.resolve("agit.git"));
    String head = copy.commit("topic").file("topic", "x").message("Add a topic").push();
    String url =
        GiteaServer.shared().cloneUrl(PullFixture.STRANGER, site.target().replace("gitea:", ""));
    copy.git().text("push", "-q", url, "topic:refs/for/main/topic");
    land("1");

    Proposal proposal = forge.poll().approved().get(0);

    assertThat(proposal.source().repository()).as("it has no branch to delete").isNotEmpty();
    try (var mirror = Repositories.openOrCreate(temp.resolve("mirror.git"))) {
      assertThat(new GitTransport(mirror).fetch(forge.source(proposal)).orElseThrow().name())
          .isEqualTo(head);
    }
  }
}
