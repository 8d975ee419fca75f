package io.tarmac4j.deploy.faults;

import java.io.IOException;
import java.nio.file.Path;

class GiteaCiIT extends OutsideCiStory {
  @Override
  CiSite open(Path home) throws IOException {
    return new GiteaCiSite(home);
  }
}
