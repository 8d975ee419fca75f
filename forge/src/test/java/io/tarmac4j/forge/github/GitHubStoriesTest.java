package io.tarmac4j.forge.github;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStories;
import java.nio.file.Path;

class GitHubStoriesTest extends PullStories {
  @Override
  protected PullFixture open(Path directory) {
    return GitHubFixture.withToken(directory);
  }
}
