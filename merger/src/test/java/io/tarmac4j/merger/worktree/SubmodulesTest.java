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
  void onlyAUrlThatTrunkNamesGetsTheTargetsLogin() throws Exception {
    try (var server = GitHttpServer.start()) {
      TestRemote inner = TestRemote.create(root.resolve("inner.git"));
      server.requireLogin(server.serve("lib.git", library), "bot", "token");
      server.requireLogin(server.serve("inner.git", inner), "bot", "token");
      fixture.origin = new Remote(server.url() + "/gadget.git", "bot", new Secret("token"), null);
      fixture.trunk = fixture.mirror.tip();
      add(fixture.mirror, "../lib.git", library.tip());
      assertThat(refusal()).contains("submodule lib", "without a login");
      assertThat(server.requests()).isNotEmpty().allMatch(request -> request.login() == null);

      fixture.trunk = fixture.mirror.tip();
      assertThat(fixture.output("cat lib/version; git config -l; git -C lib config -l"))
          .startsWith("1")
          .doesNotContain("token");

      add(library, "../inner.git", inner.commit("main").file("deep", "!").push());
      add(fixture.mirror, "../lib.git", library.tip());
      assertThat(refusal()).contains("inner.git", "without a login");
      assertThat(server.requests())
          .noneMatch(request -> request.path().startsWith("/inner") && request.login() != null);

      fixture.trunk = fixture.mirror.tip();
      assertThat(fixture.output("cat lib/lib/deep")).isEqualTo("!");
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
