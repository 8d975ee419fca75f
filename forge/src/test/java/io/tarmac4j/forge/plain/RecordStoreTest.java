package io.tarmac4j.forge.plain;

import static io.tarmac4j.forge.testing.TestForge.ADA;
import static io.tarmac4j.forge.testing.TestForge.GRACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.forge.Remote;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.messages.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordStoreTest {
  /** Version 1 as the manual shows it. Remotes hold such records, so it must always read. */
  private static final String VERSION_1 =
      """
      {"version":1,"branch":"NAME","status":"Approved",\
      "proposer":{"nick":"ada","name":"Ada Lovelace","email":"ada@example.org"},\
      "text":{"commit_message":"Add a parser","prerequisite":"lexer"},\
      "approval":{"revision":"1a2b3c4d1a2b3c4d1a2b3c4d1a2b3c4d1a2b3c4d",\
      "time":"2030-01-01T12:00:00.123Z","reviewer":{"nick":"grace","name":"Grace Hopper"}},\
      "votes":[{"reviewer":{"nick":"grace","name":"Grace Hopper"},"kind":"Approve"}],\
      "comments":[{"key":"k","text":"Hello"}]}
      """;

  @TempDir Path temp;
  private final GitHttpServer server = GitHttpServer.start();
  private TestForge story;
  private TestRemote remote;

  @BeforeEach
  void open() {
    story = TestForge.create(temp);
    remote = story.remote();
  }

  @AfterEach
  void close() {
    server.close();
  }

  /** Like another process: it shares the cache directory and nothing else. */
  private PlainGitForge forge(String how) {
    String url = how.equals("http") ? server.serve("gadget.git", remote) : remote.url();
    return new PlainGitForge(Remote.at(url), "main", temp.resolve("cache"), () -> ADA);
  }

  private void store(String branch, String json) {
    remote.commit(RecordRefs.of("main", branch)).file("proposal.json", json).push();
  }

  @Test
  void versionOneReads() {
    store("parser", VERSION_1.replace("NAME", "parser"));

    Proposal proposal = story.forge().approved().get(0);

    assertThat(proposal.commitMessage()).isEqualTo("Add a parser");
    assertThat(proposal.prerequisite().branch()).isEqualTo("lexer");
    assertThat(proposal.approval().time()).isEqualTo("2030-01-01T12:00:00.123Z");
    assertThat(story.forge().votes(proposal))
        .extracting(Vote::kind)
        .containsOnly(Vote.Kind.APPROVE);
    assertThat(story.forge().comments(proposal)).containsExactly("Hello");
  }

  @Test
  void whatAnOlderClientDropsIsReadFromTheHistoryUnlessThatClientVoted() {
    String tip = story.propose("parser").tip();
    var reviewing = story.forge().reviewCommands().orElseThrow();
    reviewing.vote("parser", Vote.Kind.APPROVE, GRACE);
    reviewing.vote("parser", Vote.Kind.APPROVE, ADA);
    String ref = RecordRefs.of("main", "parser");
    var record = (ObjectNode) Json.object(remote.git().text("show", ref + ":proposal.json"));
    record.remove(List.of("seen", "proposed_at"));
    record.path("votes").forEach(it -> ((ObjectNode) it).remove(List.of("commit", "time")));

    remote
        .commit(ref)
        .file("proposal.json", record.toString())
        .message("Vote Approve on parser")
        .push();
    store("parser", record.toString());

    assertThat(forge("http").votes(forge("http").find("parser").orElseThrow()))
        .extracting(it -> it.reviewer().nick() + " " + it.commit())
        .containsExactly("grace " + tip, "ada null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"path", "http"})
  void unreadableRecordsStopNoOtherAndAreNeverOverwritten(String how) {
    story.propose("good").approve();
    remote.commit("newer").push();
    store("newer", VERSION_1.replace("NAME", "newer").replace("\"version\":1", "\"version\":2"));
    store("garbage", "{not json");
    store("hollow", "{\"version\":1,\"branch\":\"hollow\"}");
    store("misfiled", VERSION_1.replace("NAME", "good"));
    remote.set(RecordRefs.of("main", "fileless"), "main");
    remote.git().text("update-ref", RecordRefs.of("main", "blob"), remote.tip("main:README"));
    var refs = remote.refs();
    var forge = forge(how);

    assertThat(forge.approved()).extracting(Proposal::id).containsExactly("good");
    assertThatThrownBy(() -> forge.approve("newer", null, GRACE))
        .hasMessageContaining("format version 2 needs a newer Tarmac4J");
    assertThatThrownBy(() -> forge.find("hollow")).hasMessageContaining("it has no status");
    assertThatThrownBy(forge::check).hasMessageContaining("refs/tarmac/proposals/main/garbage");
    assertThat(remote.refs()).isEqualTo(refs);
  }

  @ParameterizedTest
  @ValueSource(strings = {"path", "http"})
  void rivalsLoseNothingAndDoubleNothing(String how) throws Exception {
    var parser = story.propose("parser").approve();
    var change = parser.change();
    var rivals = new ArrayList<Callable<Proposal>>();
    for (String name : List.of("Ann", "Bob", "Cy", "Di")) {
      var forge = forge(how);
      rivals.add(
          () -> {
            forge.comment(change, "shared", "Once");
            forge.comment(change, name, name);
            return forge
                .reviewCommands()
                .orElseThrow()
                .vote("parser", Vote.Kind.APPROVE, TestForge.person(name));
          });
    }

    var threads = Executors.newCachedThreadPool();
    for (var rival : threads.invokeAll(rivals)) {
      assertThat(rival.get().id()).isEqualTo("parser");
    }
    threads.shutdown();

    assertThat(parser.comments()).containsExactlyInAnyOrder("Once", "Ann", "Bob", "Cy", "Di");
    assertThat(story.forge().votes(parser.read())).hasSize(4);
  }

  @Test
  void aBriefOutageOrALostAnswerLeavesOneComment() {
    var parser = story.propose("parser").approve();
    server.failNext(1);
    server.loseNextPushAnswer();

    forge("http").comment(parser.change(), "key", "Once");

    assertThat(parser.comments()).containsExactly("Once");
  }

  @Test
  void aThousandProposalsAreFetchedOnceAndThenOnlyListed() {
    var script = new StringBuilder();
    for (int n = 0; n < 1000; n++) {
      String json = VERSION_1.replace("NAME", "p" + n);
      script.append("commit ").append(RecordRefs.of("main", "p" + n));
      script.append("\ncommitter A <a@example.org> 0 +0000\ndata 0\nM 644 inline proposal.json");
      script.append("\ndata ").append(json.length()).append('\n').append(json);
    }
    remote.git().input(script.toString()).text("fast-import", "--quiet");
    var forge = forge("http");
    var change = forge.approved().get(0).change();

    int before = server.requests().size();
    assertThat(forge.approved()).hasSize(1000);
    assertThat(forge("http").approved()).hasSize(1000);
    assertThat(server.requests()).as("each a greeting and a listing").hasSize(before + 4);

    forge.conclude(change, Status.MERGED, remote.tip());
    assertThat(server.requests()).filteredOn(it -> it.path().endsWith("receive-pack")).hasSize(1);
    assertThat(forge("path").approved()).hasSize(999).isEqualTo(forge.approved());
  }

  @Test
  void aRecordThatWasJustReadIsChangedByOnePushAndAStaleOneIsReadAgain() {
    var parser = story.propose("parser").approve();
    var change = parser.change();
    var forge = forge("http");
    forge.find(change);

    int before = server.requests().size();
    forge.comment(change, "one", "One");
    assertThat(server.requests()).as("a listing and a push").hasSize(before + 2);

    story.forge().comment(change, "two", "Two");
    forge.comment(change, "three", "Three");
    assertThat(parser.comments()).containsExactly("One", "Two", "Three");
  }

  @Test
  void aClosedRecordIsReadOnceUntilItChanges() throws IOException {
    var parser = story.propose("parser").approve();
    story.forge().conclude(parser.change(), Status.REJECTED, null);
    assertThat(forge("http").open()).isEmpty();
    Repositories.delete(temp.resolve("cache/records.git"));

    int before = server.requests().size();
    assertThat(forge("http").open()).isEmpty();
    assertThat(server.requests()).as("a greeting and a listing").hasSize(before + 2);

    parser.approve();
    assertThat(forge("http").open()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deleted", "HEAD", "config", ".pack", ".idx", "loose"})
  void theCacheRepairsItself(String damage) throws IOException {
    var parser = story.propose("parser").approve();
    forge("http").comment(parser.change(), "one", "One");

    if (damage.equals("deleted")) {
      Repositories.delete(temp.resolve("cache"));
    } else {
      try (var files = Files.walk(temp.resolve("cache"))) {
        String name = damage.equals("loose") ? ".*/[0-9a-f]{38}" : ".*\\Q" + damage;
        var hit = files.filter(file -> file.toString().matches(name)).toList();
        assertThat(hit).isNotEmpty();
        for (Path file : hit) {
          Files.delete(file);
          Files.writeString(file, "[damaged");
        }
      }
    }

    forge("http").comment(parser.change(), "two", "Two");
    assertThat(forge("http").approved()).containsExactly(parser.read());
    assertThat(parser.comments()).containsExactly("One", "Two");
  }

  @Test
  void aRemoteThatDeclinesRecordsIsQuoted() {
    var parser = story.propose("parser");
    remote.hook("pre-receive", "echo Reviewers only; exit 1");

    assertThatThrownBy(parser::approve)
        .hasMessageContainingAll("refs/tarmac/proposals/main/parser", "Reviewers only")
        .extracting("kind")
        .isEqualTo(ForgeException.Kind.CREDENTIALS);
  }
}
