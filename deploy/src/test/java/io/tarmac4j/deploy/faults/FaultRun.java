package io.tarmac4j.deploy.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.deploy.TempDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Takes proposals through a cluster of real processes while faults hit it, then audits the result.
 * The seed decides the proposals and the order of the faults; their timing is the machine's.
 */
public record FaultRun(long seed, int proposals, int faults, Duration longFreeze, boolean onGitea) {
  /** Faults wait while more than this many proposals do, so that they are spread over the work. */
  private static final int BACKLOG = 10;

  private static final Duration PATIENCE = Duration.ofMinutes(8);

  /**
   * Arguments: {@code --gitea} for pull requests and an outside CI, the seed, the number of
   * proposals and of faults, and a directory to keep logs in.
   */
  public static void main(String[] all) throws Exception {
    boolean onGitea = List.of(all).contains("--gitea");
    String[] arguments = Stream.of(all).filter(it -> !it.equals("--gitea")).toArray(String[]::new);
    // Long enough for the router to give the process up, and for the broker to drop it.
    var run =
        new FaultRun(
            arguments.length > 0 ? Long.parseLong(arguments[0]) : 1,
            arguments.length > 1 ? Integer.parseInt(arguments[1]) : 200,
            arguments.length > 2 ? Integer.parseInt(arguments[2]) : 108,
            Duration.ofSeconds(75),
            onGitea);
    try (var scratch = new TempDirectory("tarmac-faults")) {
      System.out.print(
          run.in(
              arguments.length > 3
                  ? Files.createDirectories(Path.of(arguments[3]).toAbsolutePath())
                  : scratch.path()));
    }
  }

  /** Runs it, and gives the figures as a table. Throws if a promise was broken. */
  String in(Path home) throws Exception {
    var kinds = new Random(seed);
    var random = new Random(~seed);
    try (Workload workload =
            onGitea
                ? new PullWorkload(new GiteaCiSite(home), n -> kinds.nextInt(10) == 0)
                : new PlainGitWorkload(home, kinds);
        var cluster = new Cluster(home, workload.section())) {
      var dealer = new Faults(cluster, workload, random, longFreeze);
      until(
          cluster,
          "every part",
          () -> cluster.members().stream().allMatch(Cluster.Member::isRunning));
      Instant began = Instant.now();
      for (int fault = 1; fault <= faults; fault++) {
        workload.fillTo(proposals * fault / faults);
        await()
            .pollDelay(Duration.ofMillis(random.nextInt(3000)))
            .atMost(PATIENCE)
            .until(dealer::deal);
        until(cluster, "a shorter queue", () -> workload.open() <= BACKLOG);
      }
      dealer.awaitMended();
      until(cluster, "the queue to drain", () -> workload.open() == 0);
      until(cluster, "every announcement", () -> workload.allAnnouncedIn(cluster.said()));
      long seconds = Duration.between(began, Instant.now()).toSeconds();
      until(
          cluster,
          "every part",
          () -> cluster.members().stream().allMatch(Cluster.Member::isRunning));
      assertThat(cluster.ask("dead-letters")).contains("0 dead letters");
      return "| Seed %d | |\n|---|---|\n%s%s| Time | %d s |\n"
          .formatted(seed, workload.audit(), dealer.rows(), seconds);
    }
  }

  private static void until(Cluster cluster, String what, Callable<Boolean> condition) {
    try {
      await()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(300))
          .atMost(PATIENCE)
          .until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError("waited in vain for " + what + "\n" + cluster, e);
    }
  }
}
