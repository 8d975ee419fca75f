package io.tarmac4j.deploy;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.testing.PullFixture;
import java.nio.file.Path;

class GitHubIT extends PullRequestStories {
  @Override
  PullFixture open(Path directory) {
    return GitHubFixture.withToken(directory);
  }

  @Override
  void addWebhook(PullFixture site, String secret) {
    ((GitHubFixture) site).addWebhook(bot.url("/"), secret);
  }
}
