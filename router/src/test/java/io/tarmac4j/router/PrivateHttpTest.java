package io.tarmac4j.router;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrivateHttpTest extends RouterFixture {
  @Override
  String settings() {
    return "http_private = true\nhttp_url = https://ci.example.org/tarmac";
  }

  @Test
  void readingNeedsTheTokenButHealthDoesNot() {
    for (String path :
        List.of("/", "/api/status", "/metrics", "/target?name=gadget", "/log?job=1", "/preview")) {
      assertThat(get(path).statusCode()).as(path).isEqualTo(401);
      assertThat(get(path, "Authorization", "Bearer " + TOKEN).statusCode())
          .as(path)
          .isIn(200, 404);
    }
    eventually().until(() -> get("/health").statusCode() == 200);
  }

  @Test
  void linksUseThePublicAddress() {
    connectMerger();
    queue("fix");
    Job.Build build = nextBuild();

    failBuild(build, "");

    assertThat(event(Event.Type.REJECTED).link())
        .isEqualTo("https://ci.example.org/tarmac/log?job=" + build.id());
  }
}
