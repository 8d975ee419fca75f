package io.tarmac4j.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.deploy.benchmark.Burst;
import io.tarmac4j.forge.launchpad.fake.FakeProposal;
import io.tarmac4j.forge.launchpad.fake.Widget;
import io.tarmac4j.forge.testing.GitHttpServer;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.testing.Schemas;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Requests and webhooks for both forges. No timed poll comes to their aid. */
class RequestsIT extends Story {
  private static final String TOKEN = "the-http-token";

  private Widget widget;

  @Test
  void requestsAndWebhooksDriveBothForges() throws Exception {
    try (GitHttpServer git = GitHttpServer.start();
        Widget scene = new Widget(Files.createDirectories(temp.resolve("bot")))) {
      widget = scene;
      widget.trunk.servedAt("/no/ssh", git.serve("widget", widget.trunkGit));
      widget.fork.servedAt("/no/ssh", git.serve("~ada/widget", widget.forkGit));
      bot.configure(
          """
          [Tarmac]
          %s
          sandbox = none
          poll_interval = 86400
          http_token = %s
          webhook_secret = %s
          verify_command = test -e %s/mended || cat missing.txt
          %s
          [lp:widget]
          git_token = git-token
          """
              .formatted(widget.launchpad.settings(), TOKEN, Burst.SECRET, temp, forge.section()));
      Run serve = bot.serve();
      FakeProposal fix = widget.propose("fix");
      TestProposal idea = forge.propose("idea");
      String number = Integer.toString(fix.number());

      failThenQueueWhilePaused("lp:widget", number);
      failThenQueueWhilePaused("git:gadget", "idea");
      bot.until("the rejection", () -> serve.out().contains(bot.url("/log?job=").toString()));
      serve.stop();

      touch("mended");
      bot.serve();
      assertThat(Schemas.check("status", bot.succeed("status", "--json").out()))
          .contains("release day", "grace");
      assertThat(
              ask("pause", "lp:widget", "'id':'pause-lp:widget','reason':'release day'").message())
          .isEqualTo("lp:widget paused");
      assertThat(bot.succeed("request", "resume", "lp:widget").out()).contains("resumed");
      assertThat(ask("resume", "git:gadget", "'id':'resume'").ok()).isTrue();
      bot.until("the landing on Launchpad", () -> fix.status().equals("Merged"));
      awaitStatus(idea, Status.MERGED);

      launchpadsWebhookLandsAProposal();
      aBurstOfWebhooksLosesNoProposal();
      assertThat(bot.send(bot.request("/metrics")).body())
          .contains(
              "tarmac_verdicts_total{target=\"lp:widget\",verdict=\"landed\"} 2.0",
              "tarmac_dead_letters 0.0",
              "tarmac_mergers 1.0");
    }
  }

  private void failThenQueueWhilePaused(String target, String proposal) throws Exception {
    String it = "'proposal':'" + proposal + "'";
    assertThat(ask("try", target, it).message()).startsWith("trying " + proposal);
    bot.until(
        "the try",
        () -> bot.send(bot.request("/target?name=" + target)).body().contains("try failed"));

    assertThat(ask("land", target, it).message())
        .matches(proposal + " queued at \\w{7}, position 1");
    bot.until("the rejection", () -> ask("status", target, it).message().contains("was rejected"));

    ask("pause", target, "'id':'pause-" + target + "','reason':'release day'");
    assertThat(ask("retry", target, it).message()).contains("position 1", "grace", "release day");
    assertThat(ask("cancel", target, it)).isEqualTo(Reply.done(proposal + " cancelled"));
    assertThat(ask("status", target, it).message()).contains("was cancelled", "grace");
    assertThat(ask("retry", target, it).message()).contains("position 1");
  }

  private void launchpadsWebhookLandsAProposal() throws Exception {
    FakeProposal hinted = widget.propose("hinted").approve(widget.bo);
    String body = "{\"new\":{\"target_git_repository\":\"/~devs/widget/+git/widget\"}}";
    var delivery =
        bot.request("/webhooks/launchpad")
            .header("X-Hub-Signature", Burst.signature("sha1", body))
            .POST(HttpRequest.BodyPublishers.ofString(body));
    assertThat(bot.send(delivery).statusCode()).isEqualTo(202);
    bot.until("the hinted landing", () -> hinted.status().equals("Merged"));
  }

  private void aBurstOfWebhooksLosesNoProposal() throws Exception {
    List<TestProposal> proposals = Stream.of("a", "b", "c").map(forge::propose).toList();
    Burst burst = new Burst(bot);
    Instant began = Instant.now();
    long before = burst.polls();

    burst.send(500, proposals);

    proposals.forEach(proposal -> awaitStatus(proposal, Status.MERGED));
    assertThat(forge.landed()).containsAll(proposals).doesNotHaveDuplicates();
    assertThat(burst.polls() - before)
        .as("polls, of which a second holds at most one")
        .isBetween(1L, Duration.between(began, Instant.now()).toSeconds() + 1);
  }

  /** Asks over HTTP, as Grace; the further fields are JSON with single quotes. */
  private Reply ask(String command, String target, String fields) throws Exception {
    String json =
        "{'command':'%s','target':'%s','requester':'grace',%s}".formatted(command, target, fields);
    var request =
        bot.request("/api/requests")
            .header("Authorization", "Bearer " + TOKEN)
            .POST(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')));
    return Json.read(Schemas.check("reply", bot.send(request).body()), Reply.class);
  }
}
