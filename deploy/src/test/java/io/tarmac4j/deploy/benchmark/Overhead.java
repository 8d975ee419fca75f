package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.benchmark.Lander.Cost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sets the whole {@code tarmac merge} process against plain git, on copies of one repository. */
@Command(name = "benchmark overhead", showDefaultValues = true, sortOptions = false)
public final class Overhead implements Callable<Integer> {
  private static final int LANDINGS_AMONG_OLD = 10;

  enum Case {
    HTTP,
    SSH,
    PATH,
    OLD
  }

  @Parameters(paramLabel = "CASE", description = "http, ssh, path or old.")
  private List<Case> cases = List.of(Case.HTTP, Case.PATH, Case.OLD);

  @Option(names = "--repository", description = "A path or URL to clone, in place of generating.")
  private @Nullable String repository;

  @Option(names = "--commits", description = "The length of the generated history.")
  private int commits = 80_000;

  @Option(
      names = "--newest-whole",
      description = "Pack each file's newest version whole, as git does when files grow.")
  private boolean newestWhole;

  @Option(names = "--cache", description = "Where generated histories are kept.")
  private Path cache = Bot.CHECKOUT.resolve("deploy/target/benchmark");

  @Option(names = "--landings", description = "How many follow the first.")
  private int landings = 30;

  @Option(names = "--old", description = "Merged proposals, set against a tenth as many.")
  private int old = 10_000;

  @Option(names = "--old-branches", description = "Their branches were never deleted.")
  private boolean oldBranches;

  @Option(names = "--runs", description = "Repetitions, of which the median is shown.")
  private int runs = 1;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A further key of the target.")
  private List<String> keys = new ArrayList<>();

  @Option(names = "--launcher", description = "The tarmac to measure.")
  private Path launcher = Bot.CHECKOUT.resolve("deploy/bin/tarmac");

  @Option(names = "--keep", description = "Keep the remotes, caches and logs.")
  private boolean keep;

  @Option(names = "--help", usageHelp = true, description = "Show this.")
  boolean help;

  @Spec private CommandSpec spec;

  private final OverheadTable table = new OverheadTable();

  public static void main(String[] arguments) {
    System.exit(commandLine().execute(arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Overhead()).setCaseInsensitiveEnumValuesAllowed(true);
  }

  @Override
  public Integer call() throws Exception {
    if (commits < 1 || landings < 1 || runs < 1 || old < 10) {
      throw new ParameterException(
          spec.commandLine(),
          "--commits, --landings and --runs must be 1 or more, --old 10 or more");
    }
    launcher = launcher.toAbsolutePath();
    // Nothing is deleted before the end: ext4 is slow to make files just after many were deleted.
    Path scratch = Files.createTempDirectory("tarmac-overhead-");
    var shell = new Shell(scratch);
    try {
      // Building the checkout, and the class-data archive, is not what is measured.
      shell.time(List.of(launcher.toString(), "--version"));
      Path original = original(shell);
      spec.commandLine().getOut().println(describe(shell, original));
      for (int run = 1; run <= runs; run++) {
        for (Case each : cases) {
          Path directory = Files.createTempDirectory(scratch, each + "-");
          switch (each) {
            case HTTP -> againstGit("HTTP", directory, original, HttpAccess::new);
            case SSH -> againstGit("SSH", directory, original, SshAccess::new);
            case PATH ->
                againstGit(
                    "Path",
                    directory,
                    original,
                    (home, path) -> new RemoteAccess.ByPath(path.toString()));
            case OLD -> amongOldProposals(directory, original);
          }
        }
      }
      spec.commandLine().getOut().println(table);
    } finally {
      if (keep) {
        System.err.println("Kept " + scratch);
      } else {
        Shell.output(shell.command(List.of("rm", "-rf", scratch.toString())));
      }
    }
    return 0;
  }

  private Path original(Shell shell) throws IOException {
    if (repository == null) {
      return GeneratedHistory.cached(shell, cache.toAbsolutePath(), commits, newestWhole);
    }
    Path copy = shell.home().resolve("original.git");
    // With the user's own settings and credentials.
    var clone = List.of("git", "clone", "-q", "--bare", "--no-local", "--", repository, "" + copy);
    Shell.output(new ProcessBuilder(clone).redirectError(ProcessBuilder.Redirect.INHERIT));
    shell.git(copy, "repack", "-adbq");
    return copy;
  }

  private String describe(Shell shell, Path original) throws IOException {
    return "%,d commits, %,d MB, %,d files; medians of %d%n"
        .formatted(
            Long.parseLong(shell.git(original, "rev-list", "--count", "HEAD")),
            Long.parseLong(shell.git(original, "rev-list", "--disk-usage", "--objects", "--all"))
                / 1_000_000,
            shell.git(original, "ls-tree", "-r", "HEAD").lines().count(),
            runs);
  }

  private void againstGit(String name, Path directory, Path original, RemoteAccess.Factory access)
      throws Exception {
    try (var git = new Lander(directory.resolve("git"), original, 1 + landings, access);
        var bot = new Lander(directory.resolve("tarmac"), original, 1 + landings, access)) {
      table.add(name + ", the first landing", git.landWithGit(1), land(bot, 1));
      table.add(name + ", " + landings + " more", git.landWithGit(landings), land(bot, landings));
    }
  }

  private void amongOldProposals(Path directory, Path original) throws Exception {
    table.add(
        "HTTP, %d landings, %,d old proposals against %,d"
            .formatted(LANDINGS_AMONG_OLD, old, old / 10),
        landAmongOld(directory.resolve("few"), original, old / 10),
        landAmongOld(directory.resolve("many"), original, old));
  }

  /** A bot that has landed so many has its caches, so a first landing fills them, unmeasured. */
  private Cost landAmongOld(Path home, Path original, int count) throws Exception {
    try (var bot = new Lander(home, original, 1 + LANDINGS_AMONG_OLD, HttpAccess::new)) {
      bot.remote().addMerged(count, oldBranches);
      land(bot, 1);
      return land(bot, LANDINGS_AMONG_OLD);
    }
  }

  private Cost land(Lander bot, int count) throws IOException {
    return bot.landWithTarmac(count, launcher, keys);
  }
}
