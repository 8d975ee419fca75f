package io.tarmac4j.forge.git;

import static io.tarmac4j.forge.ForgeException.Kind.PERMANENT;
import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;

class PathTransportTest extends TransportContract {
  @Override
  Remote serve(TestRemote repository) {
    return Remote.at(repository.url());
  }

  @Test
  void everyWayOfNamingAPathWorks() {
    Path clone = temp.resolve("a clone+é");
    origin.git().text("clone", "-q", ".", clone.toString());
    GitCommand.in(clone).text("worktree", "add", "-q", "--detach", "../linked");

    for (String url :
        List.of(
            "file://" + origin.url(),
            origin.url() + "/",
            temp + "/origin",
            clone.toString(),
            clone.toUri().toString(),
            temp + "/linked")) {
      assertThat(transport().fetch(new Branch(Remote.at(url), MAIN))).contains(id(origin.tip()));
    }
  }

  @Test
  void aMissingRepositoryIsNotAMissingRef() throws IOException {
    Files.move(origin.path(), temp.resolve("away"));

    assertThat(fault(TRANSIENT, () -> transport().fetch(trunk)))
        .hasMessage("Cannot fetch from " + origin.url() + ": there is no Git repository there.");
  }

  @Test
  void aMissingDefaultBranchSaysWhatToWrite() {
    origin.defaultBranch("master");

    assertThat(fault(PERMANENT, () -> transport().defaultBranch(remote)))
        .hasMessageContaining("[FORGE:NAME:main]");
  }

  @Test
  void sha256IsRefusedByName() {
    GitCommand.in(temp).text("init", "-q", "-b", "main", "--object-format=sha256", "new");
    GitCommand.in(temp.resolve("new"))
        .config("user.name", "Ada")
        .config("user.email", "ada@example.org")
        .text("commit", "--allow-empty", "-m", "Start");
    var branch = new Branch(Remote.at(temp + "/new"), MAIN);

    assertThat(fault(PERMANENT, () -> transport().tip(branch))).hasMessageContaining("SHA-256");
    assertThat(fault(PERMANENT, () -> transport().fetch(branch))).hasMessageContaining("SHA-256");
    next();
    assertThat(fault(PERMANENT, () -> transport().fetch(branch))).hasMessageContaining("SHA-256");
  }

  @Test
  void aFirstFetchSharesNoFileWithTheRemote() throws IOException {
    origin.git().text("repack", "-adq");
    String tip = origin.commit("main").file("loose", "x").push();

    transport().fetch(trunk);

    assertThat(mirror.files(tip)).containsOnlyKeys("README", "loose");
    try (var files = Files.walk(mirror.path().resolve("objects"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.getAttribute(file, "unix:nlink")).isEqualTo(1);
      }
    }
  }

  @Test
  void aBranchIsNeverMissedWhileTheRemotePacksItsRefs() {
    var feature = new Branch(remote, "refs/heads/team/feature");
    String other = origin.commit("other").file("other", "x").push();
    origin.set("team/feature", "main");
    var packing =
        CompletableFuture.runAsync(
            () -> {
              for (int round = 0; round < 40; round++) {
                origin.git().text("update-ref", feature.ref(), round % 2 == 0 ? other : "main");
                origin.git().text("pack-refs", "--all");
              }
            });

    do {
      assertThat(transport().fetch(feature)).isPresent();
    } while (!packing.isDone());
    packing.join();
  }

  @Test
  void aDeclineStartsWithTheFirstLineThatSaysSomething() {
    origin.declinePushes("\nerror:\n=====\nerror: Not allowed to push to protected branch main");

    assertThat(transport().push(trunk, id(origin.tip()), next()))
        .isEqualTo(new PushResult.Declined("error: Not allowed to push to protected branch main"));
  }

  @Test
  void aRaceLostOnTheServerIsNotADecline() {
    ObjectId next = next();
    String rival = origin.commit("rival").file("rival", "x").push();
    origin.hook(
        "pre-receive",
        "env -u GIT_QUARANTINE_PATH git update-ref " + MAIN + " " + rival + "; echo No; exit 1");

    assertThat(transport().push(trunk, id(origin.tip()), next))
        .isEqualTo(new PushResult.LostRace());
  }

  @Test
  void aUrlThatWouldRunAHelperIsRefused() {
    assertThat(fault(PERMANENT, () -> transport().list(Remote.at("ext::true"), List.of(MAIN))))
        .hasMessageContaining("not a Git URL");
  }

  @Test
  void aLockedRefIsAnOutageThatEndsWithTheLock() throws IOException {
    ObjectId start = id(origin.tip());
    ObjectId next = next();
    Path lock = Files.createFile(origin.path().resolve(MAIN + ".lock"));

    assertThat(fault(TRANSIENT, () -> transport().push(trunk, start, next)))
        .hasMessageContaining("main.lock");

    Files.delete(lock);
    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
  }

  @Test
  void hooksThatTheConfigurationNamesRunToo() {
    ObjectId start = id(origin.tip());
    ObjectId first = next();
    transport().push(trunk, start, first);
    var elsewhere = TestRemote.empty(temp.resolve("elsewhere.git"));
    elsewhere.declinePushes("No");
    origin.git().text("config", "core.hooksPath", elsewhere.url() + "/hooks");

    assertThat(transport().push(trunk, first, next())).isEqualTo(new PushResult.Declined("No"));
  }

  @Test
  void aCheckedOutBranchIsNotMovedUnderItsWorkTree() {
    ObjectId next = next();
    origin.git().text("clone", "-q", ".", temp + "/clone");

    var push =
        transport().push(new Branch(Remote.at(temp + "/clone"), MAIN), id(origin.tip()), next);

    assertThat(push).asString().contains("Declined", "refusing to update checked out branch");
  }
}
