package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.Run;
import io.tarmac4j.deploy.TempDirectory;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the bot costs when there is little to do: an idle run's time, and a service's memory. */
public final class Footprint {
  private static final int RUNS = 15;
  private static final int TARGETS = 100;

  private Footprint() {}

  public static void main(String[] arguments) throws Exception {
    System.out.println("| What | Cost |\n|---|---|");
    try (var scratch = new TempDirectory("tarmac-footprint")) {
      idleRun(scratch.path().resolve("idle"));
      service(scratch.path().resolve("service"));
    }
  }

  private static void idleRun(Path home) {
    var forge = TestForge.create(home);
    try (var bot = new Bot(home.resolve("bot")).configure(forge.section())) {
      forge.propose("landed").approve();
      forge.propose("open");
      bot.merge();
      double[] show = new double[RUNS];
      double[] merge = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        show[run] = millis(() -> bot.succeed("show", "gadget", "open"));
        merge[run] = millis(bot::merge);
      }
      System.out.printf("| `tarmac show` | %.0f ms |%n", median(show));
      System.out.printf(
          "| `tarmac merge` with nothing to do | %.0f ms, %.2f times that |%n",
          median(merge), median(merge) / median(show));
    }
  }

  private static void service(Path home) throws Exception {
    var config = new StringBuilder("[Tarmac]\npoll_interval = 5\nverify_command = true\n");
    List<TestForge> forges = new ArrayList<>();
    for (int i = 0; i < TARGETS; i++) {
      forges.add(new TestForge(TestRemote.create(home.resolve("r" + i + ".git"))));
      config.append("[git:r%d]\nurl = %s\n".formatted(i, forges.get(i).remote().url()));
    }
    try (var bot = new Bot(home.resolve("bot")).configure(config.toString())) {
      Run serve = bot.serve();
      System.out.printf(
          "| `tarmac serve` with %d targets, once ready | %d MB resident |%n",
          TARGETS, megabytes(serve, "VmRSS"));
      for (int round = 0; round < 3; round++) {
        String branch = "p" + round;
        forges.forEach(forge -> forge.propose(branch).approve());
        bot.until(
            "the landings",
            () ->
                serve.out().lines().filter(line -> line.endsWith("Add " + branch)).count()
                    == TARGETS);
        bot.send(bot.request("/"));
      }
      System.out.printf(
          "| The same at its peak, after three landings on each | %d MB resident |%n",
          megabytes(serve, "VmHWM"));
    }
  }

  private static long megabytes(Run run, String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + run.pid() + "/status")).stream()
        .filter(line -> line.startsWith(field))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
        .findFirst()
        .orElseThrow();
  }

  private static double millis(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
