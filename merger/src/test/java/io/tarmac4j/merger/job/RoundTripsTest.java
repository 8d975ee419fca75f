package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.testing.TestProposal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How much is fetched on plain Git. */
class RoundTripsTest extends MergerStory {
  @Test
  void oneFetchBringsEveryProposalThatThePollFound() throws IOException {
    List<TestProposal> proposals =
        List.of("one", "two", "three").stream().map(name -> forge.propose(name).approve()).toList();
    build();
    var later = List.of(forge.propose("four").approve(), forge.propose("five").approve());
    assertThat(forge.forge().approved()).hasSize(5);
    long before = packs();

    land(later.get(0));
    land(later.get(1), proposals.get(0));

    assertThat(remote.landed()).containsExactly("four", "five", "one");
    assertThat(packs()).isEqualTo(before + 1);
  }

  private long packs() throws IOException {
    try (var files = Files.list(mirror().resolve("objects/pack"))) {
      return files.map(Path::toString).filter(name -> name.endsWith(".pack")).count();
    }
  }
}
