package io.tarmac4j.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.router.testing.Schemas;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.activemq.artemis.jms.client.ActiveMQDestination;
import org.apache.camel.component.jms.JmsComponent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Requests as a client of the broker sends them. */
class RequestQueueTest extends RouterFixture {
  private JMSContext client;
  private Queue replies;

  @BeforeEach
  void connect() {
    client =
        context
            .getComponent(Address.SENDING, JmsComponent.class)
            .getConfiguration()
            .getConnectionFactory()
            .createContext();
    replies = client.createTemporaryQueue();
  }

  @AfterEach
  void disconnect() {
    client.close();
  }

  private Message text(String fields) {
    return client.createTextMessage("{" + fields.replace('\'', '"') + "}");
  }

  private void request(Message message, String correlation) throws JMSException {
    if (message.getJMSReplyTo() == null) {
      message.setJMSReplyTo(replies);
    }
    message.setJMSCorrelationID(correlation);
    client.createProducer().send(client.createQueue(Addresses.REQUESTS.name()), message);
  }

  private Reply reply(String correlation) throws JMSException {
    try (var reader = client.createConsumer(replies)) {
      Message message = reader.receive(60_000);
      assertThat(message.getJMSCorrelationID()).isEqualTo(correlation);
      return Json.read(Schemas.check("reply", message.getBody(String.class)), Reply.class);
    }
  }

  @Test
  void aSlowForgeHoldsUpNeitherStatusNorPauseAndLandsKeepTheirOrder() throws JMSException {
    approvals = new CompletableFuture<>();
    for (String branch : List.of("c", "b", "a")) {
      forge.propose(branch);
      request(text("'command':'land','proposal':'" + branch + "'"), branch);
    }

    request(text("'command':'status'"), "status");
    request(text("'command':'pause'"), "pause");
    assertThat(reply("status").message()).contains("idle");
    assertThat(reply("pause").ok()).isTrue();

    approvals.complete(null);
    assertThat(reply("c").message()).contains("position 1");
    assertThat(reply("b").message()).contains("position 2");
    assertThat(reply("a").message()).contains("position 3");
  }

  @Test
  void aBytesMessageIsAnsweredAtAStompClientsAddress() throws JMSException {
    replies = client.createQueue("ci.replies");
    var bytes = client.createBytesMessage();
    bytes.writeBytes("{\"command\":\"status\",\"proposal\":\"café\"}".getBytes(UTF_8));
    bytes.setJMSReplyTo(ActiveMQDestination.fromPrefixedName("/queue/ci.replies"));
    bytes.setStringProperty("CamelJmsDestinationName", Addresses.JOBS.name());

    request(bytes, "1");

    assertThat(reply("1").message()).startsWith("café is not queued");
    assertThat(depth(Addresses.JOBS)).isZero();
  }

  @Test
  void malformedRequestsAreAnsweredAndPutAside() throws JMSException {
    request(client.createTextMessage("land it"), "prose");
    request(client.createObjectMessage(new ArrayList<String>()), "object");
    request(text("'reason':'" + "x".repeat(300_000) + "'"), "long");
    request(text("'command':'help'"), "good");

    assertThat(reply("prose").message()).startsWith("not JSON");
    assertThat(reply("object").message()).contains("text or bytes");
    assertThat(reply("long").message()).contains("at most 65536 bytes");
    assertThat(reply("good").ok()).isTrue();
    assertThat(depth(Addresses.DEAD_LETTERS)).isEqualTo(3);
    var message =
        consumer.receive(Addresses.DEAD_LETTERS.to() + "?disableReplyTo=true", 60_000).getIn();
    assertThat(message.getBody()).isEqualTo("land it");
    assertThat(message.getHeader(Addresses.DEAD_ORIGIN)).isEqualTo(Addresses.REQUESTS.name());
  }

  @Test
  void noReplyGoesToTheBotsOwnAddresses() throws JMSException {
    Message steered = text("'command':'pause'");
    steered.setJMSReplyTo(client.createQueue(Addresses.JOBS.name()));

    request(steered, "steered");
    request(text("'command':'status'"), "after");

    assertThat(reply("after").message()).doesNotContain("paused");
    assertThat(depth(Addresses.JOBS)).isZero();
    assertThat(depth(Addresses.DEAD_LETTERS)).isEqualTo(1);
  }
}
