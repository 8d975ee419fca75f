package io.tarmac4j.forge.gitlab;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import io.tarmac4j.forge.testing.ForgeContract;
import io.tarmac4j.forge.testing.ForgeFixture;
import io.tarmac4j.forge.testing.PullForgeFixture;
import java.io.IOException;
import java.nio.file.Path;

class GitLabContractTest extends ForgeContract {
  @Override
  protected ForgeFixture open(Path directory) throws IOException {
    return new PullForgeFixture(new GitLabFixture(directory), directory);
  }
}
