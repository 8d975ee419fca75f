package io.tarmac4j.deploy.cli;

import io.tarmac4j.forge.Forges;
import io.tarmac4j.forge.Reviewing;
import io.tarmac4j.forge.git.GitCommand;
import io.tarmac4j.model.Person;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.ForgeRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The demo's repository, its proposals and its configuration, all under one directory. */
final class DemoProject {
  private static final Person AUTHOR = Person.of("Demo Author", "author@example.org");
  private static final Person REVIEWER = Person.of("Demo Reviewer", "reviewer@example.org");
  private static final String CHECK =
      """
      # The test suite: every sum in sums/ must be right.
      for file in sums/*; do
        read -r a _ b _ total <"$file"
        [ $((a + b)) -eq "$total" ] || { echo "FAIL $file: $a + $b is not $total"; exit 1; }
        echo "ok   $file"
      done
      """;

  private final Path root;
  private final Path work;
  private final Path remote;
  private final GitCommand git;

  DemoProject(Path root) throws IOException {
    this.root = root;
    this.work = Files.createDirectories(root.resolve("work/sums")).resolve("..").normalize();
    this.remote = root.resolve("abacus.git");
    this.git =
        GitCommand.in(work)
            .config("user.name", AUTHOR.name())
            .config("user.email", String.valueOf(AUTHOR.email()));
  }

  /** Free ports are chosen only if the demo serves. */
  Config config(boolean serves) throws IOException {
    return Config.parse(
        """
        [Tarmac]
        committer = Tarmac <tarmac@example.org>
        http_listen = %s
        broker_listen = %s
        poll_interval = 5

        %s
        verify_command = sh check.sh
        """
            .formatted(
                serves ? freePort(8086) : "",
                serves ? freePort(0) : "",
                ForgeRegistry.sectionFor(remote.toString()).strip()),
        Dirs.under(root));
  }

  /** Makes the repository and the proposals, and says what each is. */
  List<String> propose(Forges forges) throws IOException {
    git.text("init", "--quiet", "--initial-branch=main");
    commit(
        "Start the abacus",
        Map.of("check.sh", CHECK, "sums/one", "1 + 1 = 2\n", "README", "It adds.\n"));
    branch("good", "main", Map.of("sums/two", "2 + 2 = 4\n", "README", "It adds well.\n"));
    branch("failing", "main", Map.of("sums/three", "3 + 3 = 7\n"));
    branch("conflicting", "main", Map.of("README", "It adds quickly.\n"));
    branch("dependent", "good", Map.of("sums/four", "4 + 4 = 8\n"));
    git.text("checkout", "--quiet", "main");
    git.text("clone", "--quiet", "--bare", ".", remote.toString());

    Reviewing reviewing = forges.of(config(false).targets().get(0)).reviewCommands().orElseThrow();
    reviewing.propose("dependent", "Add four and four", "good", false, AUTHOR);
    reviewing.propose("good", "Add two and two", null, false, AUTHOR);
    reviewing.propose("failing", "Add three and three", null, false, AUTHOR);
    reviewing.propose("conflicting", "Reword the README", null, false, AUTHOR);
    List.of("dependent", "good", "failing", "conflicting")
        .forEach(name -> reviewing.approve(name, REVIEWER));
    return List.of(
        "dependent    builds on good, and was approved before it",
        "good         passes the tests",
        "failing      breaks a test",
        "conflicting  changes a line that good changes too");
  }

  /** Trunk's commits, newest first. */
  List<String> trunk() {
    return GitCommand.in(remote)
        .text("log", "--first-parent", "--format=%h %s", "main")
        .lines()
        .toList();
  }

  private void branch(String name, String from, Map<String, String> files) throws IOException {
    git.text("checkout", "--quiet", "-b", name, from);
    commit("Work on " + name, files);
  }

  private void commit(String message, Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(work.resolve(file.getKey()), file.getValue());
    }
    git.text("add", ".");
    git.text("commit", "--quiet", "-m", message);
  }

  private static int freePort(int wish) throws IOException {
    try (var socket = new ServerSocket(wish, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException taken) {
      if (wish == 0) {
        throw taken;
      }
      return freePort(0);
    }
  }
}
