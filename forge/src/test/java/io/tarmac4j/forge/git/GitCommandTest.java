package io.tarmac4j.forge.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestRemote;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.eclipse.jgit.util.FS;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitCommandTest {
  @TempDir Path temp;
  private TestRemote remote;
  private GitCommand git;

  @BeforeEach
  void makeRepository() {
    remote = TestRemote.create(temp.resolve("gadget.git"));
    git = GitCommand.in(remote.path());
  }

  @Test
  void bytesGoInAndComeOutUntouched() {
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);

    String id = git.input(bytes).text("hash-object", "-w", "--stdin");

    assertThat(git.run("cat-file", "blob", id).bytes()).isEqualTo(bytes);
  }

  @Test
  void failureCarriesGitsWords() {
    assertThat(git.run("cat-file", "-t", "nothing").status()).isEqualTo(128);
    assertThatThrownBy(() -> git.text("cat-file", "-t", "nothing"))
        .isInstanceOf(GitException.class)
        .hasMessageContainingAll("git cat-file", "Not a valid object name nothing");
  }

  @Test
  void hooksRunOnlyAsTheUser() {
    remote.hook("reference-transaction", "exit 1");

    assertThat(git.run("branch", "one", "main").ok()).isTrue();
    assertThat(git.asUser(System.getenv()).run("branch", "two", "main").ok()).isFalse();
  }

  @Test
  void timeOutKillsGitAndItsChildren() {
    var slow = git.config("alias.nap", "!sleep 987").timeout(Duration.ofMillis(300));

    assertThatThrownBy(() -> slow.run("nap")).hasMessageContaining("did not finish");

    await()
        .until(
            () ->
                ProcessHandle.allProcesses()
                    .noneMatch(p -> p.info().commandLine().orElse("").endsWith("sleep 987")));
  }

  @Test
  void oldGitIsRefusedByName() {
    assertThatThrownBy(() -> GitCommand.requireRecent("git version 2.34.1"))
        .hasMessageContainingAll("2.38 or later", "2.34.1");
    assertThatCode(() -> GitCommand.requireRecent("git version 2.39.3 (Apple Git-146)"))
        .doesNotThrowAnyException();
    assertThatCode(() -> GitCommand.requireRecent("git version 3.0.0")).doesNotThrowAnyException();
  }

  @Test
  void jgitDoesNotTimeTheFileSystem() {
    assertThat(FS.getFileStoreAttributes(remote.path()).getMinimalRacyInterval())
        .isEqualTo(Duration.ofMillis(10));
  }

  @Test
  void clonesAndPushesOverHttp() {
    remote.commit("main").file("src/a.c", "a").executable("run", "b").delete("README").push();
    try (var server = GitHttpServer.start()) {
      String url = server.serve("~ada/+git/gadget", remote);
      GitCommand.in(temp).text("clone", "-q", url, "clone");
      GitCommand.in(temp.resolve("clone")).text("push", "origin", "HEAD:refs/heads/copy");
    }

    assertThat(temp.resolve("clone/src/a.c")).hasContent("a");
    assertThat(remote.files("copy")).containsOnlyKeys("run", "src/a.c");
    assertThat(remote.subjects()).containsExactly("Start", "Change main");
  }
}
