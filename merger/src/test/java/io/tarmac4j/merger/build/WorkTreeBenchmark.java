package io.tarmac4j.merger.build;

import io.tarmac4j.forge.transport.GitCommand;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.SandboxMode;
import io.tarmac4j.model.process.Cancellation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Prints what a build costs beside its command, against plain git. Run only when named. */
class WorkTreeBenchmark {
  private static final int BUILDS = 40;

  private interface Step {
    void run() throws Exception;
  }

  @ParameterizedTest
  @ValueSource(ints = {5_000, 50_000})
  void perBuild(int files, @TempDir Path root) throws Exception {
    try (Site site = new Site(root, "verify_command = true");
        WorkTree tree = site.trees.take()) {
      site.mirror.git().input(history(files)).text("fast-import", "--quiet", "--force");
      List<String> commits =
          site.mirror.git().text("rev-list", "--reverse", "main").lines().toList();
      GitCommand.in(root).text("clone", "-q", "--no-checkout", site.mirror.url(), "plain");
      GitCommand plain = GitCommand.in(root.resolve("plain"));
      var unconfined = site.target.with(Keys.SANDBOX, SandboxMode.NONE);
      var confined = site.target.with(Keys.SANDBOX, SandboxMode.BUBBLEWRAP);
      var rows = new ArrayList<double[]>();
      for (String commit : commits) {
        var subject = new Commands.Subject(List.of(), commit, commit);
        rows.add(
            new double[] {
              millis(() -> tree.checkout(commit, site.origin)),
              millis(() -> plain.text("reset", "-q", "--hard", commit))
                  + millis(() -> plain.text("clean", "-qfdx")),
              millis(() -> site.commands.run(unconfined, tree, subject, new Cancellation())),
              millis(() -> site.commands.run(confined, tree, subject, new Cancellation()))
            });
        Files.writeString(tree.path().resolve("d7/out.o"), "built");
        Files.writeString(root.resolve("plain/d7/out.o"), "built");
      }
      List<String> names = List.of("work tree", "git reset and clean", "true", "true, sandboxed");
      for (int i = 0; i < names.size(); i++) {
        int column = i;
        double[] sorted = rows.stream().skip(1).mapToDouble(row -> row[column]).sorted().toArray();
        System.out.printf(
            "%d files, %s: first %.0f ms, then a median of %.1f ms%n",
            files, names.get(i), rows.get(0)[i], sorted[sorted.length / 2]);
      }
    }
  }

  /** Fifty files to a directory, and one of them changed by each commit after the first. */
  private static String history(int files) {
    var stream = new StringBuilder();
    for (int build = 0; build <= BUILDS; build++) {
      stream.append("commit refs/heads/main\ncommitter A <a@example.org> 1 +0000\ndata 0\n");
      for (int i = 0; i < (build == 0 ? files : 1); i++) {
        int file = build * 50 + i;
        stream.append(
            "M 644 inline d%d/f%d\ndata <<E\n%d %d\nE\n".formatted(file / 50, file, file, build));
      }
    }
    return stream.toString();
  }

  private static double millis(Step step) throws Exception {
    long start = System.nanoTime();
    step.run();
    return (System.nanoTime() - start) / 1e6;
  }
}
