package io.tarmac4j.merger.job;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.standin.StandInFixture;
import java.nio.file.Path;

class OnGitLabTest extends HostedLandingStories {
  @Override
  StandInFixture<?> open(Path directory) {
    return new GitLabFixture(directory);
  }
}
