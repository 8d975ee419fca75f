package io.tarmac4j.deploy.faults;

import io.tarmac4j.forge.github.standin.GitHubFixture;
import java.io.IOException;
import java.nio.file.Path;

class GitHubCiIT extends OutsideCiStory {
  @Override
  CiSite open(Path home) throws IOException {
    return new StandInCiSite(GitHubFixture.asApp(home));
  }
}
