package io.tarmac4j.forge.standin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.forge.rest.RestApi;
import io.tarmac4j.forge.rest.RestClient;
import io.tarmac4j.forge.rest.RetrySchedule;
import io.tarmac4j.forge.testing.TestRemote;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StandInTest {
  @Test
  void servesGitAndTheApiOnItsOwnClockAndNoticesAMergeLate(@TempDir Path temp) {
    try (var site =
        new StandIn(temp, "acme/widget", "/git", "/api") {
          @Override
          protected String headRef(long number) {
            return "refs/pull/" + number + "/head";
          }

          @Override
          public ApiAnswer fault(int status) {
            return ApiAnswer.empty(status);
          }
        }) {
      site.server.route(
          "GET",
          "/pulls/{n}",
          it -> ApiAnswer.ok(List.of(it.user(), site.pull(it.variable("n")).state)));
      String head = site.repositories.fork.commit("topic").file("a", "b").push();
      site.newPull("ada", true, "topic", "main", "Add", "");
      site.jobs.lag(1);
      site.clock.advance(Duration.ofDays(2));
      String token = StandIn.token(StandIn.BOT);
      String url = site.server.url().replace("//", "//x:" + token + "@") + "/acme/widget.git";
      TestRemote clone = TestRemote.empty(temp.resolve("clone.git"));

      clone.git().text("fetch", "-q", url, "refs/pull/1/head:refs/heads/got", "main:old");
      clone.git().text("push", "-q", url, "got:main");

      var api = new RestApi("Site", URI.create(site.server.apiUrl()), "url", "id");
      var rest =
          new RestClient(
              api, it -> it.with("Authorization", "Bearer " + token), RetrySchedule.DEFAULT);
      assertThat(site.repositories.trunk.tip()).isEqualTo(head);
      assertThat(rest.get("pulls/1").body()).contains(StandIn.BOT, "open");
      assertThat(rest.get("pulls/1").body()).contains("merged");
      assertThat(rest.get("pulls/2").status()).isEqualTo(404);
      assertThat(rest.get("pulls/1").serverTime()).isAfter(Instant.now().plus(Duration.ofDays(1)));
    }
  }
}
