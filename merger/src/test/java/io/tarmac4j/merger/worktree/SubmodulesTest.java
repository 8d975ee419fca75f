package io.tarmac4j.merger.worktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.config.Secret;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class SubmodulesTest {
  @TempDir Path root;
  private WorkTreeFixture fixture;
  private TestRemote library;

  @BeforeEach
  void start() throws Exception {
    fixture = new WorkTreeFixture(root, "sandbox = none");
    library = TestRemote.create(root.resolve("lib.git"));
    library.commit("main").file("version", "1").push();
  }

  @AfterEach
  void stop() {
    fixture.close();
  }

  @Test
  void verifySeesNestedContentAtTheRecordedCommits() throws Exception {
    TestRemote inner = TestRemote.create(root.resolve("inner.git"));
    add(library, "../inner.git", inner.commit("main").file("deep", "!").push());
    add(fixture.mirror, "../lib.git", library.tip());
    library.commit("main").file("version", "2").push();

    assertThat(fixture.output("git status -s; cat lib/version lib/lib/deep; touch lib/junk"))
        .isEqualTo("1!");

    add(fixture.mirror, "../lib.git", library.tip());
    assertThat(
            fixture.output("git submodule -q update --init 2>/dev/null; cat lib/version; ls lib"))
        .startsWith("2")
        .doesNotContain("junk");
  }

  @Test
  void theTargetsTokenIsNeverSent() throws Exception {
    try (var server = GitHttpServer.start()) {
      String url = server.serve("lib.git", library);
      String target = server.url().replace("://", "://bot:inline@") + "/gadget.git";
      fixture.origin = new Remote(target, "bot", new Secret("token"), null);
      add(fixture.mirror, "../lib.git", library.tip());
      assertThat(fixture.output("cat lib/version")).isEqualTo("1");

      server.requireLogin(url, "bot", "token");
      add(fixture.mirror, "../lib.git", library.commit("main").file("version", "2").push());

      assertThat(refusal()).contains("submodule lib", "without the target's token");
      assertThat(server.requests()).isNotEmpty().allMatch(request -> request.login() == null);
    }
  }

  @Test
  void aRemoteTargetCannotNameTheBotsDisk() {
    fixture.origin = Remote.at("https://git.example.org/gadget.git");
    add(fixture.mirror, library.url(), library.tip());

    assertThat(refusal()).contains(library.url(), "is not allowed");
  }

  @Test
  void aCommitThatWasNeverPushedIsRefused() {
    add(fixture.mirror, "../lib.git", "1".repeat(40));

    assertThat(refusal()).contains("holds commit 1111");
  }

  @Test
  void aBrokenGitmodulesIsRefused() {
    fixture.mirror.commit("main").file(".gitmodules", "[submodule \"lib").push();

    assertThat(refusal()).contains(".gitmodules cannot be read");
  }

  public static void add(TestRemote parent, String url, String commit) {
    parent
        .commit("main")
        .file(".gitmodules", "[submodule \"lib\"]\n\tpath = lib\n\turl = " + url + "\n")
        .submodule("lib", commit)
        .push();
  }

  private String refusal() {
    return catchThrowableOfType(UnsupportedTreeException.class, () -> fixture.verify("true"))
        .finding()
        .comment();
  }
}
