package io.tarmac4j.deploy.faults;

import io.tarmac4j.forge.gitlab.standin.GitLabFixture;
import java.io.IOException;
import java.nio.file.Path;

class GitLabCiIT extends OutsideCiStory {
  @Override
  CiSite open(Path home) throws IOException {
    return new StandInCiSite(new GitLabFixture(home));
  }
}
