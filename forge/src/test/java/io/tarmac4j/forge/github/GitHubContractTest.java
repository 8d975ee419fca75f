package io.tarmac4j.forge.github;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import io.tarmac4j.forge.testing.ForgeContract;
import io.tarmac4j.forge.testing.ForgeFixture;
import io.tarmac4j.forge.testing.PullForgeFixture;
import java.io.IOException;
import java.nio.file.Path;

class GitHubContractTest extends ForgeContract {
  @Override
  protected ForgeFixture open(Path directory) throws IOException {
    return new PullForgeFixture(GitHubFixture.asApp(directory), directory);
  }
}
