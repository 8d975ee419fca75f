package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.testing.Samples;
import io.tarmac4j.router.testing.Schemas;
import java.util.List;
import org.junit.jupiter.api.Test;

class RequestsTest extends RouterFixture {
  @Override
  String settings() {
    return "irc_channels = #dev";
  }

  @Test
  void landApprovesQueuesAndIsHarmlessToRepeat() {
    connectMerger();
    queue("first");
    var fix = forge.propose("fix-42");
    String land = "'command':'land','proposal':'fix-42','id':'once','requester':'grace'";

    Reply reply = ask(land);

    assertThat(reply.message())
        .isEqualTo("fix-42 queued at " + fix.tip().substring(0, 7) + ", position 2");
    assertThat(fix.read().approval().reviewer()).isEqualTo("grace");
    assertThat(ask(land)).isEqualTo(reply);
    assertThat(ask("'command':'pause','id':'once'"))
        .isEqualTo(Reply.refused("that id was used for another request; give each its own"));
    assertThat(calls(TARGET + " approve")).isEqualTo(2);
    eventually().until(() -> events.stream().anyMatch(event -> "grace".equals(event.requester())));

    Reply status = ask("'command':'status'");
    assertThat(status.message()).contains("building first", "1 waiting: fix-42");
    Schemas.check("status", status.status().toString());
  }

  @Test
  void whatCannotBeDoneIsRefusedInALine() {
    forge.propose("draft");

    assertThat(ask("'command':'land','proposal':'nothing'"))
        .matches(r -> !r.ok() && r.message().contains("nothing"));
    assertThat(ask("'command':'try','proposal':'nothing'"))
        .isEqualTo(Reply.refused("git:gadget has no proposal nothing"));
    assertThat(ask("'command':'cancel','proposal':'draft'"))
        .isEqualTo(Reply.refused("draft is not queued"));
    assertThat(ask("'command':'retry','proposal':'draft'").message())
        .contains("no approved commit");
    assertThat(ask("'command':'pause','target':'widget'"))
        .isEqualTo(Reply.refused("no target is named widget; try git:gadget"));
    for (String channel : List.of("#other", "+dev", "!dev:example.org", "matrix:#dev", "#dev:x")) {
      assertThat(ask("'command':'pause','channel':'" + channel + "'"))
          .isEqualTo(Reply.refused("there is no target here"));
    }
    assertThat(ask("'command':'help'").message()).contains("!land", "!resume");
  }

  @Test
  void cancelStopsABuildAndRetryApprovesTheSameCommitAgain() {
    connectMerger();
    queue("fix");
    Job.Build build = nextBuild();
    String approved = build.changes().get(0).revision();

    assertThat(ask("'command':'cancel','proposal':'fix'")).isEqualTo(Reply.done("fix cancelled"));
    assertThat(ask("'command':'status','proposal':'fix'").message())
        .startsWith("fix was cancelled")
        .containsOnlyOnce("cancelled");
    forge.remote().commit("fix").file("later.txt", "unreviewed").push();

    assertThat(ask("'command':'retry','proposal':'fix'").ok()).isTrue();
    assertThat(nextBuild().changes().get(0).revision()).isEqualTo(approved);
  }

  @Test
  void whatWasApprovedSinceTheLastPollCanBeCancelled() {
    receive(Addresses.PREVIEWS, Job.class);
    forge.propose("fix").approve();

    assertThat(ask("'command':'cancel','proposal':'fix'")).isEqualTo(Reply.done("fix cancelled"));
    assertThat(event(Event.Type.CANCELLED).proposal()).isEqualTo("fix");
  }

  @Test
  void aTryBuildsTheTipAndItsEventLinksToTheLog() {
    connectMerger();
    forge.propose("idea");

    assertThat(ask("'command':'try','proposal':'idea'").ok()).isTrue();
    var job = (Job.Try) receive(Addresses.JOBS, Job.class);
    finish(job, new Outcome.Passed(Samples.stack(List.of(job.change()))), "42 tests");

    assertThat(job.change().revision()).isNull();
    assertThat(event(Event.Type.TRIED).link())
        .isEqualTo("http://127.0.0.1:" + port + "/log?job=" + job.id());
    assertThat(get("/log?job=" + job.id()).body()).contains("42 tests", "try passed");
    assertThat(depth(Addresses.LANDS)).isZero();
  }

  @Test
  void aPauseHoldsBuildsUntilResume() {
    connectMerger();
    assertThat(ask("'command':'pause','reason':'release day','requester':'ada'").message())
        .isEqualTo("git:gadget paused");

    assertThat(queue("fix").message()).contains("paused", "ada", "release day");
    assertThat(ask("'command':'status'").message()).contains("paused", "release day");
    assertThat(depth(Addresses.JOBS)).isZero();

    assertThat(ask("'command':'resume'").message()).isEqualTo("git:gadget resumed");
    assertThat(ask("'command':'resume'").message()).isEqualTo("git:gadget is not paused");
    assertThat(nextBuild().changes()).extracting(Change::proposal).containsExactly("fix");
  }

  @Test
  void chatIsNotToldWhatTheForgeSaysOfAPrivateProposal() {
    forge.propose("secret-fix");
    forge.propose("open-fix");
    String land = "'command':'land','commit':'0000000','proposal':";

    assertThat(ask(land + "'secret-fix','channel':'#Dev'"))
        .matches(reply -> !reply.ok() && !reply.message().contains("secret"));
    assertThat(ask(land + "'secret-fix'").message()).contains("secret-fix has no commit");
    assertThat(ask(land + "'open-fix','channel':'#Dev'").message()).contains("has no commit");
  }

  @Test
  void chatHearsNothingOfAPrivateProposal() {
    connectMerger();
    var secret = forge.propose("secret-fix");
    String chat = ",'channel':'#Dev'";

    Reply landed = ask("'command':'land','proposal':'secret-fix'" + chat);
    forge.propose("next").after(secret);
    ask("'command':'land','proposal':'next'");
    Reply status = ask("'command':'status'" + chat);

    assertThat(landed).isEqualTo(Reply.done("the private proposal is approved"));
    assertThat(status.message()).contains("a private proposal", "next").doesNotContain("secret");
    assertThat(status.status()).isNull();
    assertThat(ask("'command':'status','proposal':'secret-fix'" + chat).message())
        .contains("is not queued");
    assertThat(ask("'command':'status','proposal':'next'" + chat).message())
        .doesNotContain("secret");
    assertThat(ask("'command':'status'").message()).contains("secret-fix");
    assertThat(ask("'command':'cancel','proposal':'secret-fix'" + chat).message())
        .doesNotContain("secret");
  }
}
