package io.tarmac4j.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.plugin.host.Plugins;
import io.tarmac4j.router.testing.Schemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;

class HttpTest extends RouterFixture {
  private static final String[] BEARER = {"Authorization", "Bearer " + TOKEN};

  @Override
  String settings() {
    return "webhook_secret = hook-secret\n[lp:widget]\n[lp:sprocket]\n[git:mute]\nurl = none\nwebhook_secret =\n";
  }

  private static String signature(String hash, String body) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("Hmac" + hash.toUpperCase(Locale.ROOT));
    mac.init(new SecretKeySpec("hook-secret".getBytes(UTF_8), mac.getAlgorithm()));
    return hash + "=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
  }

  @Test
  void unreachableTargetsShowInStatusAndStopNoOther() {
    eventually().until(() -> get("/health").statusCode() == 200);
    connectMerger();
    forge.propose("fix").approve();

    assertThat(ask("'command':'poll'").ok()).isTrue();

    assertThat(nextBuild().changes()).extracting(Change::proposal).containsExactly("fix");
    eventually()
        .until(
            () ->
                ask("'command':'status'")
                    .message()
                    .contains("lp:widget: 0 queued; cannot poll: it is unreachable"));
    assertThat(Schemas.check("status", get("/api/status").body()))
        .contains("lp:widget", "\"state\":\"building\"");
    assertThat(get("/api/status?target=gadget").body()).doesNotContain("lp:widget");
    assertThat(get("/api/status?target=none").statusCode()).isEqualTo(404);
    assertThat(ask("'command':'pause'").message()).startsWith("name the target: lp:widget, ");
    assertThat(get("/").body()).contains("target?name=lp%3Awidget", "cannot poll");
  }

  @Test
  void anOutageOfTheForgeDoesNotUseUpARequestsId() {
    String land = "'command':'land','target':'widget','proposal':7,'id':'again'";

    assertThat(ask(land).message()).contains("ask again later");
    ask(land);

    assertThat(calls("lp:widget approve")).isEqualTo(2);
  }

  @Test
  void requestsNeedTheTokenAndASaneBody() {
    String help = "{\"command\":\"help\"}";
    String basic = "Basic " + Base64.getEncoder().encodeToString(("me:" + TOKEN).getBytes(UTF_8));

    assertThat(post("/api/requests", help).statusCode()).isEqualTo(401);
    assertThat(post("/api/requests", help, "Authorization", "Bearer wrong").statusCode())
        .isEqualTo(401);
    assertThat(post("/api/requests", help, "Authorization", basic).statusCode()).isEqualTo(401);
    assertThat(post("/api/requests?Authorization=Bearer+" + TOKEN, help).statusCode())
        .isEqualTo(401);
    assertThat(post("/api/requests", "{", BEARER).statusCode()).isEqualTo(400);
    assertThat(post("/api/requests", "", BEARER).statusCode()).isEqualTo(400);
    var deep = post("/api/requests", "[".repeat(30_000), BEARER);
    assertThat(deep.statusCode()).isEqualTo(400);
    assertThat(deep.body()).contains("nest at most 64 deep");
    assertThat(post("/api/requests", " ".repeat(70_000) + help, BEARER).statusCode())
        .isEqualTo(413);
    assertThat(post("/api/requests", "{\"command\":\"pause\"}", BEARER).statusCode())
        .isEqualTo(422);
    assertThat(get("/api/requests", BEARER).statusCode()).isEqualTo(405);
    assertThat(get("/nothing").statusCode()).isEqualTo(404);

    var byCurl =
        post(
            "/api/requests",
            help,
            BEARER[0],
            BEARER[1],
            "Content-Type",
            "application/x-www-form-urlencoded",
            "X-Mine",
            "1");
    assertThat(byCurl.statusCode()).isEqualTo(200);
    assertThat(byCurl.headers().map()).doesNotContainKeys("authorization", "x-mine");
  }

  @Test
  void aBurstOfSignedWebhooksBecomesFewPollsAndLosesNothing() throws GeneralSecurityException {
    String form = "payload=%7B%7D&broken=%zz";
    String[] signed = {
      "X-Hub-Signature-256",
      signature("sha256", form),
      "Content-Type",
      "application/x-www-form-urlencoded"
    };

    for (int hook = 0; hook < 200; hook++) {
      assertThat(post("/webhooks/git/gadget", form, signed).statusCode()).isEqualTo(202);
    }
    forge.propose("last").approve();
    assertThat(post("/webhooks/git/git%3Agadget", form, signed).statusCode()).isEqualTo(202);

    assertThat(event(Event.Type.QUEUED).proposal()).isEqualTo("last");
    assertThat(calls(TARGET + " poll")).isLessThan(100);
    assertThat(post("/webhooks/git/gadget", form + " ", signed).statusCode()).isEqualTo(401);
    assertThat(post("/webhooks/git/gadget", form).statusCode()).isEqualTo(401);
    assertThat(post("/webhooks/git/mute", form, signed).statusCode()).isEqualTo(401);
    assertThat(post("/webhooks/git/unknown", form, signed).statusCode()).isEqualTo(401);
    assertThat(post("/webhooks/git/gadget", "x".repeat(4 * 1024 * 1024 + 1), signed).statusCode())
        .isEqualTo(413);
  }

  @Test
  void launchpadsWebhookPollsTheTargetThatItNames() throws GeneralSecurityException {
    eventually().until(() -> calls("lp:widget poll") == 1);
    String body = "{\"new\":{\"target_git_repository\":\"/~team/widget/+git/widget\"}}";

    var answer = post("/webhooks/launchpad", body, "X-Hub-Signature", signature("sha1", body));

    assertThat(answer.body()).contains("\"polling lp:widget\"");
    eventually().until(() -> calls("lp:widget poll") == 2);
    assertThat(post("/webhooks/launchpad", body, "X-Hub-Signature", "sha1=00").statusCode())
        .isEqualTo(401);
    assertThat(
            post("/webhooks/launchpad", "{", "X-Hub-Signature", signature("sha1", "{"))
                .statusCode())
        .isEqualTo(400);
  }

  @Test
  void metricsFollowTheQueue() {
    router.countDeadLettersBy(() -> 3);
    connectMerger();
    queue("first");
    queue("second");
    passAndLand(nextBuild(), "Add first");
    event(Event.Type.LANDED);

    eventually()
        .untilAsserted(
            () ->
                assertThat(get("/metrics").body())
                    .contains(
                        "tarmac_queue_depth{target=\"git:gadget\"} 1.0",
                        "tarmac_queue_oldest_age_seconds{target=\"git:gadget\"}",
                        "tarmac_verdicts_total{target=\"git:gadget\",verdict=\"landed\"} 1.0",
                        "tarmac_verdicts_total{target=\"git:gadget\",verdict=\"rejected\"} 0.0",
                        "tarmac_wait_seconds_count{target=\"git:gadget\"} 1",
                        "tarmac_build_seconds_sum{target=\"git:gadget\"} 2.0",
                        "tarmac_trouble{target=\"lp:widget\"} 1.0",
                        "tarmac_polls_total{target=\"git:gadget\"} 1.0",
                        "tarmac_dead_letters 3.0"));
  }

  @Test
  void theManualHasEveryMetricAndEventAndNoOther() throws IOException {
    String manual = Files.readString(Path.of("../docs/integration.md"));

    assertThat(found("\\| `(tarmac_\\w+)` \\| (\\w+)", manual))
        .containsExactlyInAnyOrderElementsOf(
            found("# TYPE (\\w+)(?<!_max) (\\w+)", get("/metrics").body()));
    String schema = Files.readString(Path.of("../docs/schemas/event.json"));
    for (Event.Type type : Event.Type.values()) {
      assertThat(manual).contains("`" + type + "`");
      assertThat(schema).contains("\"" + type + "\"");
    }
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(m -> m.group(1) + " " + m.group(2))
        .toList();
  }

  @Test
  void aPortInUseIsAClearError() throws IOException {
    try (var second =
            new Router(config, forges(), Plugins.none(config), root.resolve("second"), run());
        var camel = new DefaultCamelContext()) {
      assertThatThrownBy(() -> camel.addRoutes(second.routes()))
          .hasMessageContainingAll("cannot listen on 127.0.0.1:" + port, "in use", "http_listen");
    }
  }
}
