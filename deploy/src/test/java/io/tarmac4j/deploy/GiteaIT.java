package io.tarmac4j.deploy;

import io.tarmac4j.forge.gitea.GiteaFixture;
import io.tarmac4j.forge.gitea.GiteaServer;
import io.tarmac4j.forge.testing.PullFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

class GiteaIT extends PullRequestStories {
  @Override
  PullFixture open(Path directory) throws IOException {
    return new GiteaFixture(directory);
  }

  @Override
  void addWebhook(PullFixture site, String secret) {
    var hook =
        Map.of(
            "url", bot.url("/webhooks/gitea").toString(), "content_type", "json", "secret", secret);
    ((GiteaFixture) site)
        .call(
            GiteaServer.OWNER,
            "POST",
            "/hooks",
            Map.of(
                "type",
                "gitea",
                "active",
                true,
                "events",
                List.of("pull_request", "status"),
                "config",
                hook));
  }
}
