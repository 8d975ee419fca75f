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
import java.util.Random;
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
    GitCommand.in(temp).text("init", "-q", "--bare", "--object-format=sha256", "new.git");

    assertThat(
            fault(PERMANENT, () -> transport().list(Remote.at(temp + "/new.git"), List.of(MAIN))))
        .hasMessageContaining("SHA-256");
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
  void largeChangesGoBothWays() {
    ObjectId start = transport().fetch(trunk).orElseThrow();
    var theirs = origin.commit("big");
    var ours = mirror.commit("work").from(start.name());
    for (int file = 0; file < 410; file++) {
      theirs.file("theirs/" + file, "theirs " + file);
      ours.file("ours/" + file, "ours " + file);
    }
    String big = theirs.push();

    transport().fetch(new Branch(remote, "refs/heads/big"));
    transport().push(trunk, start, id(ours.push()));

    assertThat(mirror.files(big)).hasSize(411);
    assertThat(origin.files()).hasSize(411);
  }

  @Test
  void randomHistoriesArriveWhole() {
    var random = new Random(7);
    var other = TestRemote.empty(temp.resolve("other.git"));
    var copy = new Branch(Remote.at(other.url()), MAIN);
    ObjectId pushed = null;
    for (int round = 0; round < 8; round++) {
      for (String branch : List.of("side", "main", "side", "main")) {
        String path = "d" + random.nextInt(2) + "/e".repeat(random.nextInt(3));
        var commit = origin.commit(branch).file(path, "v" + random.nextInt(4));
        (branch.equals("main") && random.nextBoolean() ? commit.merging("side") : commit).push();
      }
      ObjectId tip = transport().fetch(trunk).orElseThrow();
      assertThat(transport().push(copy, pushed, tip)).isEqualTo(new PushResult.Pushed());
      pushed = tip;
    }

    assertThat(other.git().text("rev-list", "--objects", "main"))
        .isEqualTo(origin.git().text("rev-list", "--objects", "main"));
  }

  @Test
  void aRemoteThatIsReplacedBetweenPushesGetsEveryObject() throws IOException {
    ObjectId start = id(origin.tip());
    ObjectId next = next();
    TestRemote backup = origin.fork(temp.resolve("backup.git"));
    transport().push(trunk, start, next);

    Files.move(origin.path(), temp.resolve("old.git"));
    Files.move(backup.path(), origin.path());

    assertThat(transport().tip(trunk)).contains(start);
    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
    assertThat(origin.tip()).isEqualTo(next.name());
    assertThat(origin.git().run("fsck").ok()).isTrue();
  }

  @Test
  void aRemoteThatIsPrunedBetweenPushesGetsEveryObject() {
    ObjectId start = id(origin.tip());
    ObjectId next = next();
    transport().push(trunk, start, next);

    origin.set("main", start.name());
    origin.git().text("gc", "-q", "--prune=now");

    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
    assertThat(origin.git().run("fsck").ok()).isTrue();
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
