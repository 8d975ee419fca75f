package io.tarmac4j.merger.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.merger.verify.BuildCommands;
import io.tarmac4j.merger.verify.SmallJvm;
import io.tarmac4j.merger.verify.VerifyResult;
import io.tarmac4j.merger.worktree.SubmodulesTest;
import io.tarmac4j.merger.worktree.WorkTree;
import io.tarmac4j.merger.worktree.WorkTreeFixture;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.SandboxMode;
import io.tarmac4j.model.process.Cancellation;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SandboxTest {
  private static final String ON = "sandbox = bubblewrap\n";
  private static final Duration LONG = Duration.ofMinutes(2);

  @TempDir Path root;

  @BeforeAll
  static void requireBubblewrap(@TempDir Path scratch) {
    Programs.require("bwrap");
    Config config = WorkTreeFixture.config(scratch, ON);
    new Sandbox(config).probe(config.target("gadget")).ifPresent(Programs::unavailable);
  }

  @Test
  void gitWorksAndAFailureIsTheCommandsOwn() throws Exception {
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, ON)) {
      assertThat(
              fixture
                  .output("git rev-parse HEAD^{tree}; git log --format=%s; git status -s")
                  .lines())
          .containsExactly(fixture.mirror.tree("main"), "Start");
      assertThat(fixture.verify("echo 'bwrap: no'; exit 1").kind())
          .isEqualTo(VerifyResult.Kind.FAILED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sandbox = auto", "sandbox_read = %s", "sandbox_write = %s"})
  void seesNoSecretEvenInsideADirectoryThatIsLetThrough(String setting) throws Exception {
    for (String name :
        List.of(
            "config/credentials", "state/db", "cache/x", "other.git/x", "key", "token", "sign")) {
      write(root.resolve(name), "classified " + name);
    }
    write(root.resolve("plain"), "ordinary");
    String settings =
        setting.formatted(root)
            + "\nssh_key = %1$s/key\ngit_token_file = %1$s/token\n".formatted(root)
            + "[git:other]\nurl = %1$s/other.git\nsigning_key = %1$s/sign".formatted(root);

    try (WorkTreeFixture fixture = new WorkTreeFixture(root, settings)) {
      assertThat(fixture.output("grep -rlsE 'classified|ordinary' " + root + " || true"))
          .isEqualTo(setting.endsWith("auto") ? "" : root.resolve("plain").toString());
    }
  }

  @Test
  void writesOnlyWhereItMay() throws Exception {
    Path read = Files.createDirectory(root.resolve("read"));
    Path write = Files.createDirectory(root.resolve("write"));
    try (WorkTreeFixture fixture =
        new WorkTreeFixture(root, ON + "sandbox_read = " + read + "\nsandbox_write = " + write)) {
      String places = "/ /usr /etc %s %s/objects %s".formatted(read, fixture.mirror.path(), write);

      assertThat(fixture.output("for d in " + places + "; do test -w $d && echo $d; done"))
          .isEqualTo(write.toString());
      assertThat(fixture.output("grep CapEff /proc/self/status")).endsWith("\t0000000000000000");
      fixture.output("touch " + write + "/out");
      assertThat(write.resolve("out")).exists();
    }
  }

  @Test
  void homeLastsAndTmpDoesNot() throws Exception {
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, ON)) {
      assertThat(fixture.output("ls -A ~; touch ~/cached /tmp/scratch")).isEmpty();
      assertThat(fixture.output("ls -A ~; test ! -e /tmp/scratch")).isEqualTo("cached");
    }
  }

  @Test
  void networkCanBeTakenAway() throws Exception {
    String ours = Files.readSymbolicLink(Path.of("/proc/self/ns/net")).toString();
    try (WorkTreeFixture open = new WorkTreeFixture(root, ON);
        WorkTreeFixture closed = new WorkTreeFixture(root, ON + "sandbox_network = false")) {
      assertThat(open.output("readlink /proc/self/ns/net")).isEqualTo(ours);
      assertThat(closed.output("readlink /proc/self/ns/net")).isNotEqualTo(ours);
    }
  }

  @Test
  void submodulesHaveTheirHistoryInside() throws Exception {
    TestRemote library = TestRemote.create(root.resolve("lib.git"));
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, ON)) {
      SubmodulesTest.add(fixture.mirror, "../lib.git", library.tip());

      assertThat(fixture.output("git -C lib log --format=%H")).isEqualTo(library.tip());
    }
  }

  @Test
  void missingPathIsAnOutageThatNamesIt() throws Exception {
    try (WorkTreeFixture fixture =
        new WorkTreeFixture(root, ON + "sandbox_read = " + root.resolve("typo"))) {
      assertThat(outage(fixture.verify("true"))).contains("typo", "missing");
      assertThat(new Sandbox(fixture.config).probe(fixture.target).orElseThrow()).contains("typo");
    }
  }

  @Test
  void commandThatCannotWorkInsideIsAnOutageThatSaysWhatToSet() throws Exception {
    Path script = root.resolve("tools/schroot");
    write(script, "#!/bin/sh\necho entered");
    assertThat(script.toFile().setExecutable(true)).isTrue();
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, ON);
        WorkTreeFixture allowed = new WorkTreeFixture(root, ON + "sandbox_read = " + script);
        WorkTreeFixture unconfined = new WorkTreeFixture(root, "sandbox = none")) {
      assertThat(outage(fixture.verify("true && " + script)))
          .contains(script.toString(), "sandbox_read");
      assertThat(allowed.verify("true && " + script + " && echo 'sh: ' && no-such-program").kind())
          .isEqualTo(VerifyResult.Kind.NOT_RUNNABLE);
      assertThat(outage(allowed.verify(script + " -c sid make"))).contains("sandbox = none");
      assertThat(unconfined.output(script + " -c sid make")).isEqualTo("entered");
    }
  }

  @Test
  void withoutBubblewrapAutoGoesOnButInsistingIsAnOutage() throws Exception {
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, "verify_command = true")) {
      var sandbox = new Sandbox(fixture.config, "no-such-bwrap");
      var commands = new BuildCommands(fixture.config, sandbox);
      var insisting = fixture.target.with(Keys.SANDBOX, SandboxMode.BUBBLEWRAP);

      assertThat(fixture.build(fixture.target, commands, new Cancellation()).kind())
          .isEqualTo(VerifyResult.Kind.PASSED);
      assertThat(fixture.build(insisting, commands, new Cancellation()).kind())
          .isEqualTo(VerifyResult.Kind.OUTAGE);
      assertThat(sandbox.probe(fixture.target).orElseThrow()).contains("not installed");
    }
  }

  @Test
  void cacheInTheRealHomeCannotBeBlockedAndTheEnvironmentHasNoSecret() throws Exception {
    write(root.resolve(".ssh/id"), "classified");
    Path home;
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, ON);
        WorkTree tree = fixture.treeDir.takeWorkTree()) {
      home = Files.createDirectories(tree.home());
    }
    Files.createSymbolicLink(home.resolve("cache"), Path.of("/nowhere"));

    String log = log(merger("env; ls -A ~; git log --format=%s"));

    assertThat(log)
        .contains("kind=PASSED", "COLOUR=blue", "Start")
        .doesNotContain("classified", ".ssh");
  }

  @Test
  void buildDiesWithItsMerger() throws Exception {
    Path shared = Files.createDirectories(root.resolve("shared"));
    String daemon = "exec 9>%1$s/lock; flock 9; (setsid sleep 300 &); touch %1$s/up; sleep 300";
    Process merger = merger(daemon.formatted(shared)).start();
    var tryLock = new ProcessBuilder("flock", "-n", shared + "/lock", "true");
    try {
      await().atMost(LONG).until(() -> Files.exists(shared.resolve("up")));
      assertThat(tryLock.start().waitFor()).isNotZero();
    } finally {
      merger.destroyForcibly();
    }
    await().atMost(LONG).until(() -> tryLock.start().waitFor() == 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void fullDiskIsAnOutageThatFreesTheTree(boolean atCheckout) throws Exception {
    ProcessBuilder merger = merger("head -c 20M /dev/zero >big");
    merger.environment().put("FILE_SIZE", atCheckout ? "20000000" : "1");
    SmallJvm.withSmallDisk(merger, root.resolve("cache"));
    merger.environment().put("SANDBOX", "none");

    assertThat(log(merger))
        .contains(atCheckout ? "Outage" : "kind=OUTAGE", "room again: true")
        .contains(atCheckout ? "cannot check out" : "is full");
  }

  /** A merger whose home is the test's directory. */
  public static void main(String[] arguments) throws Exception {
    Path root = Path.of(System.getenv("HOME"));
    String settings =
        "sandbox = %s\nsandbox_write = %s"
            .formatted(System.getenv("SANDBOX"), Files.createDirectories(root.resolve("shared")));
    try (WorkTreeFixture fixture = new WorkTreeFixture(root, settings)) {
      int size = Integer.parseInt(System.getenv().getOrDefault("FILE_SIZE", "1"));
      fixture.mirror.commit("main").file("data", "x".repeat(size)).push();
      try {
        System.out.println(fixture.verify(arguments[0]));
      } catch (IOException e) {
        System.out.println("Outage: " + e.getMessage());
      }
      System.out.println("room again: " + (fixture.mirror.path().toFile().getUsableSpace() > 1e6));
    }
  }

  private ProcessBuilder merger(String script) {
    ProcessBuilder merger = SmallJvm.of(SandboxTest.class, script);
    merger.environment().put("HOME", root.toString());
    merger.environment().put("SANDBOX", "bubblewrap");
    merger.environment().put("COLOUR", "blue");
    merger.environment().put("DEPLOY_TOKEN", "classified");
    return merger;
  }

  private static String log(ProcessBuilder merger) throws IOException {
    return String.join("\n", merger.start().inputReader().lines().toList());
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private static String outage(VerifyResult result) {
    assertThat(result.kind()).isEqualTo(VerifyResult.Kind.OUTAGE);
    return result.finding().summary();
  }
}
