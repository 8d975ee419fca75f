package io.tarmac4j.deploy.benchmark;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.benchmark.RemoteAccess.Traffic;
import io.tarmac4j.deploy.benchmark.Shell.Time;
import io.tarmac4j.model.config.Dirs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One side of a comparison: the git loop or Tarmac4J, with a home and a remote of its own. */
final class Lander implements AutoCloseable {
  /** The first landing needs no fetch, since the clone has just brought its branch. */
  private static final String LOOP =
      """
      set -e
      url=$1
      shift
      cloned=
      [ -d work ] || { git clone -q "$url" work; cloned=yes; }
      cd work
      for branch; do
        if [ -z "$cloned" ]; then
          git fetch -q origin main "$branch"
          git reset -q --hard origin/main
          git clean -qfdx
        fi
        cloned=
        git merge -q --no-ff -m "Land $branch" "origin/$branch"
        sh -c true
        git push -q origin HEAD:main
      done
      """;

  /** What some landings cost, and the tree that trunk had afterwards. */
  record Cost(int landings, Time time, Traffic traffic, String tree) {}

  private final Shell shell;
  private final SampleRemote remote;
  private final RemoteAccess access;

  /** For at most {@code capacity} landings. */
  Lander(Path home, Path original, int capacity, RemoteAccess.Factory access) throws Exception {
    this.shell = new Shell(home);
    this.remote = new SampleRemote(shell, original, capacity);
    this.access = access.open(shell, remote.path());
  }

  SampleRemote remote() {
    return remote;
  }

  /** Adds proposals, and lands them with git alone. */
  Cost landWithGit(int count) throws IOException {
    var command = new ArrayList<>(List.of("sh", "-c", LOOP, "loop", access.gitUrl()));
    command.addAll(remote.propose(count));
    return measure(count, command);
  }

  /** Adds proposals, and lands them with one {@code tarmac merge}. */
  Cost landWithTarmac(int count, Path launcher, List<String> keys) throws IOException {
    var config = new ArrayList<>(List.of("[git:gadget]", "verify_command = true"));
    config.addAll(access.keys());
    config.addAll(keys);
    Bot.write(Dirs.under(shell.home()).configFile(), String.join("\n", config) + "\n");
    List<String> branches = remote.propose(count);
    Cost cost = measure(count, List.of(launcher.toString(), "merge"));
    for (String branch : branches) {
      if (!remote.isMarkedMerged(branch)) {
        throw new IllegalStateException(branch + " is not Merged:\n" + shell.lastOutput());
      }
    }
    return cost;
  }

  private Cost measure(int count, List<String> command) throws IOException {
    Time time = shell.time(command);
    return new Cost(count, time, access.takeTraffic(), remote.trunkTree());
  }

  @Override
  public void close() {
    access.close();
  }
}
