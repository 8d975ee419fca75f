package io.tarmac4j.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Preview;
import io.tarmac4j.model.Proposal;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.testing.Samples;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class PagesTest extends RouterFixture {
  private static final String[] LOGIN = {
    "Authorization", "Basic " + Base64.getEncoder().encodeToString((":" + TOKEN).getBytes(UTF_8))
  };

  @Test
  void markupStaysText() {
    connectMerger();
    queue("good");
    queue("bad");
    passAndLand(nextBuild(), "Allow <script>alert(1)</script>");
    Job.Build failing = nextBuild();
    failBuild(failing, "\u001b[31m</pre><img src=x>\u001b[0m");
    event(Event.Type.REJECTED);

    var page = get("/");

    assertThat(page.body())
        .contains("Allow &lt;script&gt;alert(1)", "log?job=" + failing.id(), "<circle");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe");
    assertThat(get("/log?job=" + failing.id()).body())
        .contains("<span class=\"output\">&lt;/pre&gt;&lt;img src=x&gt;</span>");
    assertThat(get("/log?job=" + event(Event.Type.LANDED).job()).body()).contains("all passed");
    assertThat(get("/dashboard.css").headers().firstValue("Content-Type"))
        .contains("text/css; charset=utf-8");
    assertThat(get("/log?job=%00").statusCode()).isEqualTo(404);
  }

  @Test
  void privateProposalsShowOnlyWithTheToken() {
    connectMerger();
    List<Proposal> open = List.of(Samples.approved("secret-idea"), Samples.approved("idea"));
    List<Preview> previews =
        List.of(Samples.preview("secret-idea", "t"), Samples.preview("idea", "t"));
    finish(receive(Addresses.PREVIEWS, Job.class), new Outcome.Previewed(previews, open), "");
    queue("secret-failed");
    Job.Build failing = nextBuild();
    failBuild(failing, "secret output");
    event(Event.Type.REJECTED);
    queue("secret-building");

    for (String path : List.of("/", "/target?name=gadget", "/api/status")) {
      assertThat(get(path).body()).as(path).contains(TARGET).doesNotContain("secret");
      assertThat(get(path, LOGIN).body()).as(path).contains("secret-failed", "secret-building");
    }
    for (String path :
        List.of("/log?job=" + failing.id(), "/preview?target=git:gadget&proposal=secret-idea")) {
      assertThat(get(path).statusCode()).as(path).isEqualTo(404);
      assertThat(get(path, LOGIN).body()).as(path).contains("secret");
    }
    assertThat(get("/preview?target=git:gadget&proposal=idea").body())
        .contains("<span class=\"added\">+&lt;b&gt;idea</span>");
    assertThat(get("/login").headers().firstValue("WWW-Authenticate").orElseThrow())
        .startsWith("Basic");
    assertThat(get("/login", LOGIN).statusCode()).isEqualTo(303);
  }
}
