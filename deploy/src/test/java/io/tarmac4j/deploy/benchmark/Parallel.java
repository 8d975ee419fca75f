package io.tarmac4j.deploy.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.testing.TestForge;
import java.io.IOException;
import java.time.Duration;

/** One target's throughput with four merger slots against one, each proposal built by itself. */
public final class Parallel {
  private Parallel() {}

  /** Arguments: the number of proposals, and the seconds for which the verify command sleeps. */
  public static void main(String[] arguments) throws IOException {
    int proposals = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 32;
    int sleep = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 4;
    double one = seconds(1, proposals, sleep);
    double four = seconds(4, proposals, sleep);
    System.out.printf(
        """
        | Slots | %d proposals, `sleep %d` | Throughput |
        |---|---|---|
        | 1 | %.1f s | 1 |
        | 4 | %.1f s | %.2f |
        """,
        proposals, sleep, one, four, one / four);
  }

  private static double seconds(int slots, int proposals, int sleep) throws IOException {
    try (var scratch = new TempDirectory("tarmac-parallel");
        var bot = new Bot(scratch.path().resolve("bot"))) {
      var forge = TestForge.create(scratch.path());
      bot.configure(
          "[Tarmac]\nmerger_jobs = %d\n%sparallel_builds = %d\nverify_command = sleep %d\n"
              .formatted(slots, forge.section(), slots, sleep));
      for (int i = 0; i < proposals; i++) {
        forge.propose("p" + i).approve();
      }
      long began = System.nanoTime();
      Run run = bot.start("merge").end(Duration.ofHours(1));
      double seconds = (System.nanoTime() - began) / 1e9;
      assertThat(forge.landed()).as("%s", run).hasSize(proposals);
      return seconds;
    }
  }
}
