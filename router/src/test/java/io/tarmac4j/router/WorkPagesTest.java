package io.tarmac4j.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Finding;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.testing.Samples;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Live logs, proposals' pages, buttons, the filter and the week's figures. */
class WorkPagesTest extends RouterFixture {
  private static final String[] LOGIN = {
    "Authorization", "Basic " + Base64.getEncoder().encodeToString(("ada:" + TOKEN).getBytes(UTF_8))
  };
  private static final String PROPOSAL = "/proposal?target=gadget&id=";

  @Override
  String settings() {
    return "batch_size = 2";
  }

  @Test
  void aLogGrowsAndIsKeptWholeAfterTheLanding() {
    connectMerger();
    queue("fix");
    Job.Build build = nextBuild();
    String log = "/log?job=" + build.id();
    assertThat(get("/").body()).contains(log.substring(1));

    print(build, 0, "<b>head\n", false);
    awaitPage(log, "&lt;b&gt;head");
    print(build, 1, "middle\n", false);
    print(build, 1, "middle\n", false);
    awaitPage(log, "head\nmiddle\n<");
    assertThat(get(log + "&from=r-1").body()).contains("middle", "r-2").doesNotContain("head\n");
    assertThat(get(log + "&from=other-1").body()).contains("head\nmiddle");

    print(build, 2, "tail\n", true);
    passAndLand(build, "Fix it");
    for (String job : List.of(event(Event.Type.LANDED).job(), build.id())) {
      assertThat(get("/log.txt?job=" + job).body()).isEqualTo("<b>head\nmiddle\ntail\n");
    }
    assertThat(get(PROPOSAL + "fix").body())
        .containsSubsequence("Timeline", ">landed<", ">passed<", ">queued<");

    queue("bad");
    Job.Build failing = nextBuild();
    print(failing, 1, "only a later part arrived", true);
    failBuild(failing, "head and tail");
    event(Event.Type.REJECTED);
    assertThat(get("/log.txt?job=" + failing.id()).body()).isEqualTo("head and tail");
    assertThat(get("/week?target=gadget").body())
        .contains(
            "1 <small>1 rejected",
            "2 <small>1 failed",
            "2s <small>90% within 2s",
            "verify_command failed");
    assertThat(get("/?q=REJECTED+bad").body()).contains("id=bad").doesNotContain("id=fix");
  }

  @Test
  void eachSuspectLinksToTheFailedBatch() {
    connectMerger();
    ask("'command':'pause'");
    queue("one");
    queue("two");
    ask("'command':'resume'");
    Job.Build batch = nextBuild();
    assertThat(batch.changes()).hasSize(2);
    failBuild(batch, "which one?");

    String link = "log?job=" + batch.id() + "\">";
    eventually()
        .untilAsserted(
            () ->
                assertThat(get("/").body())
                    .containsSubsequence(
                        link + "failed build", link + "failed build", "Failed builds", link));
    assertThat(get(PROPOSAL + "two").body()).contains(link);
  }

  @Test
  void privateProposalsStayOffEveryPage() {
    connectMerger();
    queue("secret-failed");
    Job.Build failed = nextBuild();
    print(failed, 0, "secret output", true);
    finish(
        failed,
        new Outcome.Failed(Samples.stack(failed.changes()), Finding.of("secret reason")),
        "secret");
    event(Event.Type.REJECTED);
    queue("secret-running");
    Job.Build running = nextBuild();
    print(running, 0, "secret output", false);
    queue("open");

    for (String path :
        List.of(
            "/log?job=" + running.id(),
            "/log.txt?job=" + running.id(),
            "/log.txt?job=" + failed.id(),
            PROPOSAL + "secret-failed",
            PROPOSAL + "secret-running")) {
      awaitPage(path, "secret", LOGIN);
      assertThat(get(path).statusCode()).as(path).isEqualTo(404);
    }
    assertThat(get("/").body()).contains("Private proposals are hidden", "Log in to see them");
    assertThat(get("/", LOGIN).body()).doesNotContain("are hidden");
    assertThat(get("/log?job=x").body()).contains("login?next=log%3Fjob%3Dx");
    assertThat(get("/login?next=log%3Fjob%3Dx", LOGIN).headers().firstValue("Location"))
        .contains("log?job=x");
    assertThat(get("/login?next=//example.org/log%3F", LOGIN).headers().firstValue("Location"))
        .contains("./");
    assertThat(get("/week?target=gadget", LOGIN).body()).contains("secret reason");
    for (String path : List.of("/", "/?q=secre", "/week?target=gadget", PROPOSAL + "open")) {
      assertThat(get(path).body())
          .as(path)
          .contains(TARGET)
          .doesNotContain("secret", "name=\"key\"");
    }
  }

  @Test
  void buttonsNeedTheLoginAndTheKeyOfTheirOwnPage() {
    queue("first");
    queue("second");
    Matcher found =
        Pattern.compile("name=\"key\" value=\"(\\w+)\"").matcher(get("/", LOGIN).body());
    assertThat(found.find()).isTrue();
    String form = "key=" + found.group(1) + "&target=gadget&command=";

    assertThat(post("/action", form + "pause").statusCode()).isEqualTo(401);
    assertThat(post("/action", "target=gadget&command=pause", LOGIN).statusCode()).isEqualTo(403);
    assertThat(
            post("/action", form + "pause", LOGIN[0], LOGIN[1], "Sec-Fetch-Site", "cross-site")
                .statusCode())
        .isEqualTo(403);
    assertThat(get("/action?" + form + "pause", LOGIN).statusCode()).isEqualTo(405);
    assertThat(post("/action", form + "land&proposal=first", LOGIN).statusCode()).isEqualTo(400);
    assertThat(post("/action", form + "priority&proposal=first&priority=x", LOGIN).body())
        .contains("a priority is a whole number");
    assertThat(view().paused()).isNull();

    var paused = post("/action", form + "pause&reason=release+day&back=//elsewhere.invalid", LOGIN);
    assertThat(paused.headers().firstValue("Location")).contains("./");
    assertThat(view().paused()).isEqualTo("paused by ada: release day");
    long approvals = calls(TARGET + " approve");
    post("/action", form + "priority&proposal=second&priority=5", LOGIN);
    assertThat(view().entries()).extracting(QueueView.Entry::priority).containsExactly(5, 0);
    assertThat(calls(TARGET + " approve")).isEqualTo(approvals);
    post("/action", form + "cancel&proposal=first", LOGIN);
    assertThat(view().entries()).hasSize(1);
    assertThat(post("/action", form + "priority&proposal=first&priority=1", LOGIN).body())
        .contains("first is not queued");
    post("/action", form + "retry&proposal=first", LOGIN);
    assertThat(view().entries()).hasSize(2);
    post("/action", form + "resume", LOGIN);
    assertThat(view().paused()).isNull();
  }

  @Test
  void theApisErrorsAreJson() {
    for (var response :
        List.of(get("/api/nothing"), get("/api/requests"), post("/api/status", ""))) {
      assertThat(response.statusCode()).isIn(404, 405);
      assertThat(Json.read(response.body(), Reply.class).ok()).isFalse();
    }
  }

  private QueueView view() {
    return router.view(config.target(TARGET));
  }

  private void print(Job job, int number, String text, boolean last) {
    send(Addresses.RESULTS, new Report.Output("m1", job.id(), "r", number, text, last));
  }

  private void awaitPage(String path, String text, String... headers) {
    eventually().untilAsserted(() -> assertThat(get(path, headers).body()).contains(text));
  }
}
