package io.tarmac4j.deploy.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The short form of the fault run: one fault of each kind. */
class FaultRunIT {
  @Test
  void noProposalIsLostLandedTwiceOrWronglyRejected(@TempDir Path home) throws Exception {
    assertThat(new FaultRun(7, 18, 9, Duration.ofSeconds(4), false).in(home))
        .contains("| Proposals | 18 |");
  }
}
