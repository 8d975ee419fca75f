package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Dirs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/**
 * Sets the whole {@code tarmac merge} process, with a cold cache and {@code verify_command = true},
 * against a plain git loop on an identical copy of the repository. Arguments: proposals (40), files
 * (5000) and repetitions (3).
 */
public final class Overhead {
  private static final String LOOP =
      """
      set -e
      git clone -q remote.git work
      cd work
      for branch; do
        git fetch -q origin main "$branch"
        git reset -q --hard origin/main
        git clean -qfdx
        git merge -q --no-ff -m "Land $branch" "origin/$branch"
        sh -c true
        git push -q origin HEAD:main
      done
      """;
  private static final String GIT = "git loop";
  private static final String LAUNCHER = Bot.CHECKOUT.resolve("deploy/bin/tarmac").toString();
  private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

  /** In seconds; the processor's time is that of the process and all that it started. */
  private record Cost(double wall, double processor) {}

  private final Path scratch;
  private final Path original;
  private final List<String> branches;
  private String expectedTree = "";

  private Overhead(Path scratch, int proposals, int files) {
    this.scratch = scratch;
    this.original = scratch.resolve("original.git");
    this.branches = Monorepo.create(original, proposals, files);
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    int proposals = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 40;
    int files = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 5000;
    int repetitions = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 3;
    Path scratch = Files.createTempDirectory("tarmac-overhead-");
    try {
      System.out.printf(
          "%,d proposals, %,d files, medians of %d%n%n", proposals, files, repetitions);
      new Overhead(scratch, proposals, files).compare(repetitions);
    } finally {
      Repositories.delete(scratch);
    }
  }

  private void compare(int repetitions) throws IOException, InterruptedException {
    // Building the checkout, and the class-data archive, is not what is measured.
    run(scratch, List.of(LAUNCHER, "--version"));
    var costs = new LinkedHashMap<String, List<Cost>>();
    for (int round = 0; round < repetitions; round++) {
      costs.computeIfAbsent(GIT, name -> new ArrayList<>()).add(loop());
      for (String sandbox : List.of("auto", "none")) {
        costs
            .computeIfAbsent("`tarmac merge`, `sandbox = " + sandbox + "`", n -> new ArrayList<>())
            .add(tarmac(sandbox));
      }
    }

    List<Cost> git = costs.getOrDefault(GIT, List.of());
    System.out.println("| | Time | Ratio | Processor time | Ratio |\n|---|---|---|---|---|");
    costs.forEach(
        (name, own) ->
            System.out.printf(
                "| %s | %.1f s | %.2f | %.1f s | %.2f |%n",
                name,
                median(own, Cost::wall),
                median(own, Cost::wall) / median(git, Cost::wall),
                median(own, Cost::processor),
                median(own, Cost::processor) / median(git, Cost::processor)));
  }

  private Cost loop() throws IOException, InterruptedException {
    Path home = freshHome();
    var command = new ArrayList<>(List.of("sh", "-c", LOOP, "loop"));
    command.addAll(branches);
    Cost cost = run(home, command);
    expectedTree = TestRemote.empty(home.resolve("remote.git")).tree(TestRemote.TRUNK);
    return cost;
  }

  private Cost tarmac(String sandbox) throws IOException, InterruptedException {
    Path home = freshHome();
    var remote = TestRemote.empty(home.resolve("remote.git"));
    Bot.write(
        Dirs.under(home).configFile(),
        "[git:gadget]\nurl = %s\nverify_command = true\nsandbox = %s\n"
            .formatted(remote.url(), sandbox));
    Cost cost = run(home, List.of(LAUNCHER, "merge"));
    if (!remote.tree(TestRemote.TRUNK).equals(expectedTree) || !remote.landed().equals(branches)) {
      throw new IllegalStateException("Tarmac4J did not land what git did: " + remote.landed());
    }
    return cost;
  }

  /** Old ones stay until the end: ext4 is slow to make files just after many were deleted. */
  private Path freshHome() throws IOException, InterruptedException {
    Path home = Files.createTempDirectory(scratch, "home-");
    Bot.write(home.resolve(".gitconfig"), "[user]\nname = Ada Lovelace\nemail = ada@example.org\n");
    run(home, List.of("cp", "-R", original.toString(), "remote.git"));
    run(home, List.of("sync", "-f", "."));
    return home;
  }

  private static Cost run(Path home, List<String> command)
      throws IOException, InterruptedException {
    var line = new ArrayList<>(List.of("sh", "-c", "\"$@\" >output 2>&1 && times", "timed"));
    line.addAll(command);
    Path times = home.resolve("times");
    var builder = new ProcessBuilder(line).directory(home.toFile()).redirectOutput(times.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(TARMAC|XDG|GIT)_.*"));
    builder.environment().putAll(Dirs.environment(home));
    builder.environment().put("HOME", home.toString());

    long start = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new IOException(command + " failed:\n" + Files.readString(home.resolve("output")));
    }
    double wall = (System.nanoTime() - start) / 1e9;
    return new Cost(
        wall,
        TIME.matcher(Files.readString(times))
            .results()
            .mapToDouble(t -> 60 * Double.parseDouble(t.group(1)) + Double.parseDouble(t.group(2)))
            .sum());
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> part) {
    double[] sorted = costs.stream().mapToDouble(part).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
