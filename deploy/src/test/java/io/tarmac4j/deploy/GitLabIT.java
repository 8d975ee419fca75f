package io.tarmac4j.deploy;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.testing.PullFixture;
import java.nio.file.Path;

class GitLabIT extends PullRequestStories {
  @Override
  PullFixture open(Path directory) {
    return new GitLabFixture(directory);
  }

  @Override
  void addWebhook(PullFixture site, String secret) {
    ((GitLabFixture) site).addWebhook(bot.url("/"), secret);
  }
}
