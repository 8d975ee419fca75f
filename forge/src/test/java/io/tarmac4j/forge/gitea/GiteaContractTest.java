package io.tarmac4j.forge.gitea;

import io.tarmac4j.forge.testing.ForgeContract;
import io.tarmac4j.forge.testing.ForgeFixture;
import io.tarmac4j.forge.testing.PullForgeFixture;
import java.io.IOException;
import java.nio.file.Path;

class GiteaContractTest extends ForgeContract {
  @Override
  protected ForgeFixture open(Path directory) throws IOException {
    return new PullForgeFixture(new GiteaFixture(directory), directory);
  }
}
