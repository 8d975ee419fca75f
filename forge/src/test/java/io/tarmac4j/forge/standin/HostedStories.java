package io.tarmac4j.forge.standin;

import static io.tarmac4j.forge.testing.PullFixture.AUTHOR;
import static io.tarmac4j.forge.testing.PullFixture.LANDER;
import static io.tarmac4j.forge.testing.PullFixture.STRANGER;
import static io.tarmac4j.forge.testing.PullFixture.WRITER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import io.tarmac4j.forge.Forge;
import io.tarmac4j.forge.ForgeProvider;
import io.tarmac4j.forge.git.GitTransport;
import io.tarmac4j.forge.git.Repositories;
import io.tarmac4j.forge.testing.PullForgeFixture;
import io.tarmac4j.forge.testing.PullStory;
import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.model.Change;
import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.Vote;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The traps that GitHub and GitLab share. Each has a subclass. */
public abstract class HostedStories<S extends StandIn> extends PullStory {
  @SuppressWarnings("unchecked")
  protected StandInFixture<S> fixture() {
    return (StandInFixture<S>) site;
  }

  protected S host() {
    return fixture().site;
  }

  /** Makes the site's links to further pages begin with this root. */
  protected abstract void linkPagesTo(String root);

  protected abstract void neverMarkMerged();

  @ParameterizedTest
  @ValueSource(ints = {403, 404, 429})
  public void aRefusalAtAnyCallRejectsNobodyEmptiesNoQueueAndDoublesNoComment(int status) {
    site.protect(1, List.of());
    String issue = site.openIssue("It crashes");
    String head = site.fork().commit("parser").file("parser", "x").push();
    String n = site.open(true, "parser", "main", "Add a parser", "Fixes #" + issue);
    site.review(WRITER, n, true);
    site.postCheck(head, "build", CommitCheck.State.SUCCESS);
    site.comment(LANDER, n, "!land " + head);
    // With this key, rules that the bot is refused are no reason to wait.
    String keys = "voting_criteria = Approve >= 1\nhead_checks = build\n";
    var faults =
        new FaultSweep(
            host(), status, () -> PullForgeFixture.open(site, keys, temp.resolve("cron")));

    faults.run(Forge::poll);
    newBot(keys);
    Change change = read(n).change();
    faults.run(
        bot -> {
          assertThat(bot.poll().approved()).extracting(Proposal::change).containsExactly(change);
          Proposal found = bot.find(change).orElseThrow();
          assertThat(found.standsAt(change)).isTrue();
          assertThat(bot.review(found).votes()).extracting(Vote::commit).containsExactly(head);
          assertThat(bot.isAmong("ada@example.org", List.of(AUTHOR))).isTrue();
          assertThat(bot.checks(head)).extracting(CommitCheck::name).contains("build");
        });
    faults.run(bot -> bot.comment(change, "note", "Something happened"));
    String landed = site.trunk().commit("main").merging(head).file("parser", "x").push();
    faults.run(bot -> bot.conclude(change, Status.MERGED, landed));

    assertThat(faults.count()).isGreaterThan(30);
    assertThat(botComments(n))
        .satisfiesExactly(
            it -> assertThat(it).contains("It has landed as " + landed),
            it -> assertThat(it).contains("Something happened"));
    assertThat(site.state(n)).isEqualTo("merged");
    assertThat(site.status(n)).startsWith("success");
    assertThat(site.isIssueOpen(issue)).isFalse();
  }

  @Test
  public void aRefusedLookAtAReviewersRightsIgnoresNoVeto() {
    String n = propose("parser");
    site.review(WRITER, n, false);
    land(n);
    newBot("");
    host()
        .server
        .filter(
            (call, next) ->
                call.path().matches(".*/(collaborators|members).*")
                    ? host().fault(404)
                    : next.apply(call));

    assertThatThrownBy(forge::poll).hasMessageContainingAll("404", "forge_token");
  }

  @Test
  public void aCommentThatWasStoredThoughItsAnswerWasLostIsNotDoubled() {
    String n = propose("parser");
    land(n);
    host().server.failOnce(ApiCall::isWrite, true, ApiAnswer.empty(502));

    assertThat(queued()).containsExactly(n);
    assertThat(botComments(n)).hasSize(1);
  }

  @Test
  public void theTokenFollowsNoRedirectOrLinkToAnotherOrigin() throws IOException {
    var reached = new AtomicInteger();
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.createContext(
        "/",
        exchange -> {
          reached.incrementAndGet();
          exchange.close();
        });
    other.start();
    try {
      String elsewhere = "http://127.0.0.1:" + other.getAddress().getPort();
      String n = propose("parser");
      for (int i = 0; i <= Pages.LARGEST; i++) {
        site.comment(STRANGER, n, "Me too");
      }
      host()
          .server
          .failOnce(any -> true, false, ApiAnswer.empty(301).with("Location", elsewhere + "/x"));
      assertThatThrownBy(() -> read(n)).hasMessageContaining("Not following " + elsewhere);

      linkPagesTo(elsewhere);
      var unused = catchThrowable(() -> read(n));

      assertThat(reached).hasValue(0);
    } finally {
      other.stop(0);
    }
  }

  @Test
  public void aCommandBeyondTheFirstPageOfCommentsCounts() {
    String n = propose("parser");
    for (int i = 0; i < Pages.LARGEST; i++) {
      site.comment(STRANGER, n, "Me too");
    }
    land(n);

    assertThat(queued()).containsExactly(n);
  }

  @Test
  public void whileTheHeadLagsNothingIsQueuedAndNoCommandIsRefused() {
    String n = propose("parser");
    land(n);
    assertThat(queued()).containsExactly(n);
    String other = propose("other");

    host().jobs.hold();
    push("parser");
    site.comment(LANDER, other, "!land " + push("other"));
    assertThat(queued()).isEmpty();
    assertThat(botComments(other)).isEmpty();
    assertThat(site.status(other)).contains("has not yet made the latest push its head");
    assertThatThrownBy(() -> forge.approve(other, null, TestForge.GRACE))
        .hasMessageContaining("not yet");

    host().jobs.release();
    site.review(WRITER, other, true);
    assertThat(queued()).containsExactly(other);
    assertThat(lastAnswer(n)).contains("there has been a push since");
  }

  @Test
  public void aReviewFromBeforeAForcePushIsNotOfTheNewHead() {
    newBot("land_on_review = true");
    String reviewed = site.fork().commit("parser").file("parser", "good").push();
    String n = site.open(true, "parser", "main", "Add a parser", "");
    site.review(WRITER, n, true);
    site.fork().commit("parser").from("main").file("parser", "evil").push();

    assertThat(queued()).isEmpty();
    assertThat(forge.votes(read(n))).extracting(Vote::commit).containsExactly(reviewed);
    site.review(WRITER, n, true);
    assertThat(queued()).containsExactly(n);
  }

  @Test
  public void anEditOfTheDescriptionBeforeThePollVoidsTheApproval() {
    String n = propose("parser");
    land(n);
    site.editDescription(AUTHOR, n, "Fixes #1");

    assertWaits(n, "edited");
  }

  @Test
  public void aRequestFromADeletedForkCanStillBeApprovedAndFetched() throws IOException {
    String head = site.fork().commit("parser").file("parser", "x").push();
    String n = site.open(true, "parser", "main", "Add a parser", "");
    host().repositories.forkDeleted = true;
    land(n);

    Proposal proposal = forge.poll().approved().get(0);
    assertThat(forge.pullRequests().orElseThrow().fork(proposal)).isEmpty();
    try (var mirror = Repositories.openOrCreate(temp.resolve("mirror.git"))) {
      assertThat(new GitTransport(mirror).fetch(forge.source(proposal)).map(ObjectId::name))
          .contains(head);
    }
  }

  @Test
  public void mergedIsWaitedForAndARequestIsClosedOnlyIfItNeverComes() {
    String late = propose("late");
    String never = propose("never");
    land(late);
    land(never);
    assertThat(queued()).hasSize(2);
    Change first = read(late).change();
    Change second = read(never).change();

    host().jobs.hold();
    String landed = site.trunk().commit("main").merging("late").push();
    var looks = new AtomicInteger();
    host()
        .server
        .filter(
            (call, next) -> {
              if (call.path().endsWith("/" + late) && looks.incrementAndGet() == 3) {
                host().jobs.release();
              }
              return next.apply(call);
            });
    forge.conclude(first, Status.MERGED, landed);
    assertThat(site.state(late)).isEqualTo("merged");
    assertThat(botComments(late)).hasSize(1);

    neverMarkMerged();
    landed = site.trunk().commit("main").merging("never").push();
    forge.conclude(second, Status.MERGED, landed);
    assertThat(site.state(never)).isEqualTo("closed");
    assertThat(lastAnswer(never)).contains("This has landed on `main` as " + landed);
    assertThat(read(never).status()).isEqualTo(Status.MERGED);
  }

  @Test
  public void aRequestNobodyHasApprovedCostsOneReadAndNoWrite() {
    for (String branch : List.of("one", "two", "three")) {
      site.comment(STRANGER, propose(branch), "Nice");
    }
    int before = site.requestCount();

    assertThat(queued()).isEmpty();

    assertThat(site.requestCount() - before)
        .as("with the repository, the list and the bot's name")
        .isEqualTo(3 + 3);
    assertThat(host().server.hasSeen(ApiCall::isWrite)).isFalse();
  }

  @Test
  public void aRequestIsFoundByItsUrlAndByNoOtherSites() {
    Proposal proposal = read(propose("parser"));

    assertThat(forge.find(proposal.url() + "/diffs#note")).contains(proposal);
    assertThat(forge.find(proposal.url().replace("127.0.0.1", "example.org"))).isEmpty();
  }

  @Test
  public void initFindsTheSiteFromTheRemote() {
    Target target = Config.parse(site.section(), Dirs.under(temp)).targets().get(0);
    String url = host().server.url() + "/" + host().repositories.name + ".git";

    assertThat(ForgeProvider.all().stream().flatMap(it -> it.discover(url).stream()))
        .containsExactly("[%s]\nforge_url = %s/\n".formatted(target, host().server.url()));
  }
}
