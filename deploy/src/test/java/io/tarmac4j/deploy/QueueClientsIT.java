package io.tarmac4j.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.deploy.QueueClient.Inbox;
import io.tarmac4j.deploy.QueueClient.Protocol;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** Other systems on the embedded broker, under the restricted login. */
class QueueClientsIT extends Story {
  private static final String PASSWORD = "s3cr3t-of-clients";

  /** Artemis's codes for a missing permission; over STOMP, for any refusal. */
  private static final String DENIED =
      "(?s).*AMQ(229032|229213|119002|119015|119017|339011|339016).*";

  @Test
  void eachProtocolLandsABranchAndCanDoNothingElse() throws Exception {
    configure();
    Run serve = bot.serve();
    logInAndResetTheConnection();

    for (Protocol protocol : Protocol.values()) {
      landsABranch(protocol);
    }
    assertThat(trunk.subjects())
        .containsExactly("Start", "Add stomp, 日本語", "Add amqp, 日本語", "Add core, 日本語");
    assertThat(example(PASSWORD, "{\"command\": \"status\", \"proposal\": \"core\"}"))
        .startsWith("0 {\"version\":1,\"ok\":true,\"message\":\"core landed");
    assertThat(Logs.warnings(serve)).isEmpty();

    assertThat(example("wrong", "{\"command\": \"status\"}")).startsWith("1 ERROR");
    for (Protocol protocol : Protocol.values()) {
      isKeptToRequestsAndEvents(protocol);
      try (QueueClient client = connect(protocol)) {
        assertThat(client.ask("land " + protocol)).contains("\"ok\":false", "not JSON");
        assertThat(client.ask("{\"command\": \"status\"}")).contains("\"ok\":true");
      }
    }
    String listed = bot.succeed("dead-letters").out();
    assertThat(listed)
        .containsSubsequence("tarmac.requests: not JSON", "land STOMP", "land AMQP", "land CORE")
        .endsWith("3 dead letters\n");
    bot.succeed("dead-letters", "--replay", listed.split(" ", 2)[0]);
    bot.until(
        "the router to refuse it again",
        () -> Logs.warnings(serve).stream().filter(w -> w.contains("dead letter")).count() == 4);

    assertThat(serve.stop().status()).as("%s", serve).isZero();
    assertThat(serve.err()).contains("ci asked to land: stomp").doesNotContain(PASSWORD, "\tat ");
  }

  private void configure() {
    bot.configure(
        "[Tarmac]\nsandbox = none\nbroker_client_user = ci\nbroker_client_password = %s\n%s"
            .formatted(PASSWORD, forge.section()));
  }

  /** What the broker sees when a client is killed with a message unread. */
  private void logInAndResetTheConnection() throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), bot.brokerPort())) {
      String login = "CONNECT\naccept-version:1.2\nhost:tarmac\nlogin:ci\npasscode:%s\n\n\0";
      socket.getOutputStream().write(login.formatted(PASSWORD).getBytes(UTF_8));
      assertThat(socket.getInputStream().readNBytes(9)).asString(UTF_8).isEqualTo("CONNECTED");
      socket.setSoLinger(true, 0);
    }
  }

  private QueueClient connect(Protocol protocol) throws Exception {
    return protocol.connect(bot.brokerPort(), "ci", PASSWORD);
  }

  private void landsABranch(Protocol protocol) throws Exception {
    String name = protocol.name().toLowerCase(Locale.ROOT);
    String message = "Add " + name + ", 日本語";
    String tip = trunk.commit(name).file(name + ".txt", name).message(message).push();
    try (QueueClient client = connect(protocol)) {
      Inbox events = client.read("tarmac.events", true);

      String reply = client.ask("{\"command\": \"land\", \"proposal\": \"" + name + "\"}");

      assertThat(reply)
          .as("%s", protocol)
          .contains("\"ok\":true", name + " queued at " + tip.substring(0, 7));
      JsonNode event;
      do {
        event = Json.object(events.next());
      } while (!event.path("type").asText().equals("landed"));
      assertThat(event.path("proposal").asText()).isEqualTo(name);
      assertThat(event.path("commit").asText()).isEqualTo(trunk.tip());
      assertThat(event.path("landing").path("message").asText()).startsWith(message);
    }
    awaitStatus(forge.proposal(name), Status.MERGED);
  }

  private void isKeptToRequestsAndEvents(Protocol protocol) throws Exception {
    try (QueueClient client = connect(protocol)) {
      assertThatThrownBy(
              () -> client.read("tarmac.events::tarmac.jobs", true),
              "%s reads jobs under the address of events",
              protocol)
          .isNotInstanceOf(TimeoutException.class);
    }
    for (Address address : Addresses.all()) {
      if (!address.equals(Addresses.REQUESTS)) {
        try (QueueClient client = connect(protocol)) {
          assertThatThrownBy(
                  () -> client.send(address.name(), address.multicast(), "{}"),
                  "%s sends to %s",
                  protocol,
                  address)
              .hasMessageMatching(DENIED);
        }
      }
      if (!address.equals(Addresses.EVENTS)) {
        try (QueueClient client = connect(protocol)) {
          assertThatThrownBy(
                  () -> client.read(address.name(), address.multicast()),
                  "%s reads %s",
                  protocol,
                  address)
              .hasMessageMatching(DENIED);
        }
      }
    }
  }

  /** The exit status and the output of the example script. */
  private String example(String password, String json) throws Exception {
    Programs.require("bash");
    String script = Bot.CHECKOUT.resolve("deploy/examples/stomp-request.sh").toString();
    var command = new ProcessBuilder(script, "127.0.0.1", String.valueOf(bot.brokerPort()), json);
    command.environment().put("STOMP_USER", "ci");
    command.environment().put("STOMP_PASSWORD", password);
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return process.waitFor() + " " + output.stripLeading();
  }
}
