package io.tarmac4j.merger.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.merger.verify.SmallJvm;
import io.tarmac4j.model.messages.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The cache's disk fills up at each point of a job. That takes a process with a small disk. */
class FullDiskTest extends MergerStory {
  private static final int PAGE = 4096;

  @Test
  void aFullDiskIsAnOutageThatMends() throws Exception {
    Path home = temp.resolve("merger");
    ProcessBuilder merger = SmallJvm.of(FullDiskTest.class, home.toString());

    Process process = SmallJvm.withSmallDisk(merger, home.resolve("cache")).start();
    String output = String.join("\n", process.inputReader().lines().toList());

    assertThat(process.waitFor()).as(output).isZero();
  }

  public static void main(String[] arguments) throws IOException {
    var story = new FullDiskTest();
    story.temp = Path.of(arguments[0]);
    story.openRemote();
    story.squeeze();
    story.closeMergers();
  }

  /** Gives the merger one more page each time, until that is enough. */
  private void squeeze() throws IOException {
    String start = remote.commit("main").file("README", "1\n2\n3\n4\n5\n").push();
    TestProposal parser = forge.propose("parser").file("README", "one\n2\n3\n4\n5\n").approve();
    String trunk = remote.commit("main").from(start).file("README", "1\n2\n3\n4\nfive\n").push();
    Path ballast = temp.resolve("cache/ballast");
    int outages = 0;
    for (boolean enough = false; !enough; outages++) {
      jobs.close();
      Repositories.delete(temp.resolve("cache/trees"));
      remote.set("main", trunk);
      configure("verify_command = grep five README");
      long free = ballast.getParent().toFile().getUsableSpace();
      Files.write(ballast, new byte[(int) free - outages * PAGE]);

      Outcome squeezed = build(parser);
      Files.delete(ballast);

      assertThat(squeezed).isInstanceOfAny(Outcome.Outage.class, Outcome.Passed.class);
      enough = squeezed instanceof Outcome.Passed;
      land(parser);
      assertThat(remote.files()).containsEntry("README", "one\n2\n3\n4\nfive\n");
    }
    assertThat(outages).isGreaterThan(10);
  }
}
