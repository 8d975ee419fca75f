package io.tarmac4j.deploy;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** {@code tarmac check} says what it found, and what it could not try. */
class CheckIT extends Story {
  @Test
  void aTakenPortFailsAndAProtectedBranchIsNotCalledWell() throws IOException {
    target("verify_command = true");
    trunk.declinePushes("main is protected");
    try (var other = new ServerSocket(bot.httpPort(), 1, InetAddress.getLoopbackAddress())) {
      Run check = bot.run("check");

      assertThat(check.status()).isOne();
      assertThat(check.out())
          .contains(
              "FAIL http: cannot listen on 127.0.0.1:" + other.getLocalPort(),
              "ok   git:gadget fetch",
              "skip git:gadget push: not tried: whether branch protection",
              "skip git:gadget build: not tried",
              "1 problem to mend; 2 things not tried.");
    }
  }

  @Test
  void allIsWellOnceTrunksOwnCommandHasPassed() {
    target("");
    trunk
        .commit("main")
        .file("tarmac.conf", "[Tarmac]\nverify_command = touch " + temp + "/ran\n")
        .push();

    assertThat(bot.succeed("check", "--build").out())
        .contains("ok   git:gadget build", "All is well.");
    assertThat(temp.resolve("ran")).exists();
  }

  @Test
  void aChecksPathThatMatchesNoFileIsNamed() {
    target(
        "check.server.command = true\ncheck.server.paths = server/**, lib/, *.c, !old.c, sever/**");
    trunk.commit("main").file("server/old.c", "").file("lib/deep/b", "").push();

    assertThat(bot.succeed("check").out().lines().filter(it -> it.contains("matches no file")))
        .containsExactly(
            "warn git:gadget checks: check.server.paths: sever/** matches no file on trunk");
  }

  @Test
  void aRemoteWithTrunkCheckedOutFails() {
    trunk.git().text("clone", "-q", trunk.url(), temp.resolve("clone").toString());
    bot.configure("[git:gadget]\nverify_command = true\nurl = " + temp.resolve("clone"));

    assertThat(bot.run("check").out()).contains("FAIL git:gadget push: main is checked out");
  }

  @Test
  void aBranchInTheWayOfTheStagingBranchesFails() {
    target("ci_checks = build\nci_token = sesame");
    trunk.set("tarmac", "main");

    assertThat(bot.run("check").out())
        .contains("FAIL git:gadget ci: refs/heads/tarmac keeps staging branches from being made");
  }

  @Test
  void withoutGitLfsTheReasonIsNamed() throws IOException {
    target("verify_command = true");
    trunk.commit("main").file(".gitattributes", "*.bin filter=lfs\n").file("a.bin", "a").push();
    Path programs = Files.createDirectory(temp.resolve("programs"));
    for (String directory : System.getenv("PATH").split(":", 0)) {
      for (String name :
          Objects.requireNonNullElse(Path.of(directory).toFile().list(), new String[0])) {
        if (!name.equals("git-lfs") && Files.notExists(programs.resolve(name), NOFOLLOW_LINKS)) {
          Files.createSymbolicLink(programs.resolve(name), Path.of(directory, name));
        }
      }
    }

    Run check = bot.env("PATH", programs.toString()).run("check", "--build");

    assertThat(check.status()).isOne();
    assertThat(check.out())
        .contains(
            "FAIL git:gadget Git LFS: git-lfs is not installed",
            "the tree has Git LFS files, and git-lfs is not installed");
  }
}
