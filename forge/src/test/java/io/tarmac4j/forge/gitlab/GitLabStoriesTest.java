package io.tarmac4j.forge.gitlab;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.testing.PullFixture;
import io.tarmac4j.forge.testing.PullStories;
import java.nio.file.Path;

class GitLabStoriesTest extends PullStories {
  @Override
  protected PullFixture open(Path directory) {
    return new GitLabFixture(directory);
  }
}
