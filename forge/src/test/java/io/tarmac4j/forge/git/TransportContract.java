package io.tarmac4j.forge.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.tarmac4j.forge.Branch;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.testing.TestRemote;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for every kind of URL. */
abstract class TransportContract {
  static final String MAIN = "refs/heads/main";

  @TempDir Path temp;
  final Map<String, String> environment = new HashMap<>();
  TestRemote origin;
  TestRemote mirror;
  Repository local;
  Remote remote;
  Branch trunk;

  abstract Remote serve(TestRemote repository) throws Exception;

  @BeforeEach
  void connect() throws Exception {
    environment.put("HOME", temp.toString());
    origin = TestRemote.create(temp.resolve("origin.git"));
    mirror = TestRemote.empty(temp.resolve("mirror.git"));
    local = Repositories.open(mirror.path());
    remote = serve(origin);
    trunk = new Branch(remote, MAIN);
  }

  @AfterEach
  void disconnect() {
    local.close();
  }

  GitTransport transport() {
    return new GitTransport(local, Duration.ofSeconds(60), environment);
  }

  @Test
  void aFetchListsTheTagsAndDownloadsNone() {
    origin.git().text("tag", "-m", "First", "v1");
    String other = origin.commit("other").file("other", "other").push();
    origin.set("refs/tags/caf\u00e9", other);
    next();
    String later = origin.commit("later").file("later", "later").push();
    origin.set("refs/tags/later", later);
    var tags = new HashMap<String, RemoteTag>();

    transport().fetch(remote, List.of(MAIN), tags);

    assertThat(tags)
        .hasSize(3)
        .containsEntry(
            "refs/tags/v1", new RemoteTag(id(origin.tip("refs/tags/v1")), id(origin.tip())))
        .containsEntry("refs/tags/caf\u00e9", new RemoteTag(id(other), id(other)));
    assertThat(mirror.git().run("cat-file", "-e", later).ok()).isFalse();
  }

  /** A commit in the mirror, on top of the remote's trunk. */
  ObjectId next() {
    String tip = transport().fetch(trunk).orElseThrow().name();
    return id(mirror.commit("work").from(tip).file("src/deep/new.c", "new").push());
  }

  /** Sets a key in the Git configuration of the user whom the transport runs as. */
  void configure(String key, String value) {
    GitCommand.in(temp).text("config", "--file=.gitconfig", key, value);
  }

  static ObjectId id(String hex) {
    return ObjectId.fromString(hex);
  }

  static ForgeException fault(ForgeException.Kind kind, Runnable call) {
    var fault = catchThrowableOfType(ForgeException.class, call::run);
    assertThat(fault).isNotNull();
    assertThat(fault.kind()).as(fault.getMessage()).isEqualTo(kind);
    return fault;
  }

  @Test
  void listsOnlyWhatIsAskedFor() {
    origin.set("main-2", "main");
    origin.set("team/one", "main");
    origin.set("teamwork", "main");
    origin.defaultBranch("team/one");

    var names = List.of(MAIN, "refs/heads/team/", "refs/heads/gone", "refs/../config");

    assertThat(transport().list(remote, names)).containsOnlyKeys(MAIN, "refs/heads/team/one");
    assertThat(transport().defaultBranch(remote)).isEqualTo("refs/heads/team/one");
  }

  @Test
  void fetchesOnlyTheNamedRefs() {
    transport().fetch(trunk);
    String one = origin.commit("one").file("a/b/c", "1").symlink("link", "a").push();
    String two = origin.commit("two").merging("one").submodule("lib", "ab".repeat(20)).push();
    String other = origin.commit("other").file("other", "x").push();
    origin.git().text("tag", "-m", "A release", "v1", "one");

    var refs =
        transport().fetch(remote, List.of("refs/heads/one", "refs/heads/two", "refs/heads/x"));

    assertThat(refs).isEqualTo(Map.of("refs/heads/one", id(one), "refs/heads/two", id(two)));
    assertThat(mirror.git().run("cat-file", "-e", other).ok()).isFalse();
    assertThat(mirror.git().run("cat-file", "-e", origin.tip("refs/tags/v1")).ok()).isFalse();
    assertThat(mirror.git().run("rev-list", "--objects", one, two).ok()).isTrue();
  }

  @Test
  void pushesOnlyOverWhatWasExpected() {
    ObjectId start = id(origin.tip());
    ObjectId first = next();
    ObjectId rival = id(mirror.commit("rival").from(start.name()).file("rival", "x").push());
    var fresh = new Branch(remote, "refs/tarmac/new");

    assertThat(transport().push(trunk, start, first)).isEqualTo(new PushResult.Pushed());
    assertThat(transport().push(trunk, start, first)).isEqualTo(new PushResult.Pushed());
    assertThat(transport().push(trunk, start, rival)).isEqualTo(new PushResult.LostRace());
    assertThat(transport().push(fresh, null, start)).isEqualTo(new PushResult.Pushed());
    assertThat(transport().push(fresh, null, first)).isEqualTo(new PushResult.LostRace());
    assertThatIllegalArgumentException().isThrownBy(() -> transport().push(trunk, first, rival));

    assertThat(origin.tip()).isEqualTo(first.name());
    assertThat(origin.git().run("fsck", "--strict").ok()).isTrue();
  }

  @Test
  void aBranchNamedLikeAnotherRefIsNotTakenForIt() {
    var record = new Branch(remote, "refs/tarmac/record");
    origin.set("refs/heads/" + record.ref(), "main");

    assertThat(transport().fetch(record)).isEmpty();
  }

  @Test
  void aShallowRemoteTakesLandings() throws IOException {
    origin.commit("main").file("second", "x").push();
    Path deep = Files.move(origin.path(), temp.resolve("deep.git"));
    GitCommand.in(temp).text("clone", "--bare", "--depth=1", "file://" + deep, origin.url());
    ObjectId start = id(origin.tip());
    ObjectId next = next();

    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
    assertThat(mirror.git().run("fsck").ok()).isTrue();
  }

  @Test
  void aRewoundTrunkIsALostRaceThoughThePushWouldBeAFastForward() {
    String start = origin.tip();
    ObjectId regretted = id(origin.commit("main").file("secret", "x").push());
    ObjectId next = next();
    origin.set("main", start);

    assertThat(transport().push(trunk, regretted, next)).isEqualTo(new PushResult.LostRace());
    assertThat(origin.tip()).isEqualTo(start);
  }

  @Test
  void theRemotesHooksRunAndOursDoNot() {
    ObjectId start = id(origin.tip());
    ObjectId next = next();
    mirror.hook("pre-push", "exit 1");
    origin.declinePushes("Frozen for the release\nAsk Zoë");

    assertThat(transport().push(trunk, start, next))
        .isEqualTo(new PushResult.Declined("Frozen for the release\nAsk Zoë"));

    origin.removeHook("pre-receive");
    origin.hook("post-receive", "cat > received");
    assertThat(transport().push(trunk, start, next)).isEqualTo(new PushResult.Pushed());
    assertThat(origin.path().resolve("received")).content().contains(next.name());
  }

  @Test
  void aLockedRefIsAnOutage() throws IOException {
    ObjectId next = next();
    transport().checkPush(remote);
    Files.createFile(origin.path().resolve(MAIN + ".lock"));

    assertThat(
            fault(
                ForgeException.Kind.TRANSIENT,
                () -> transport().push(trunk, id(origin.tip()), next)))
        .hasMessageContaining("main.lock");
  }
}
