package io.tarmac4j.deploy.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarmac4j.deploy.Bot;
import io.tarmac4j.deploy.broker.DeadLetterQueue.Letter;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeadLetterQueueTest {
  private static final Address STATUS = Addresses.Reaction.STATUS.address();

  private EmbeddedBroker broker;
  private BrokerConnection link;
  private Connection connection;
  private DeadLetterQueue dead;

  @BeforeEach
  void start(@TempDir Path state) throws IOException, JMSException {
    broker = EmbeddedBroker.closed(state);
    link = new BrokerConnection(EmbeddedBroker.URL, null);
    connection = link.connect();
    dead = new DeadLetterQueue(connection);
  }

  @AfterEach
  void stop() throws JMSException {
    connection.close();
    link.close();
    broker.close();
  }

  @Test
  void anEventThatTheBrokerGaveUpGoesBackToItsReactionAlone() throws Exception {
    try (Session session = connection.createSession(Session.SESSION_TRANSACTED)) {
      Message event = session.createTextMessage("an event");
      event.setStringProperty(Addresses.EVENT_TYPE, "skipped");
      session.createProducer(session.createTopic(Addresses.EVENTS.name())).send(event);
      session.commit();
      var consumer = session.createConsumer(session.createQueue(STATUS.name()));
      await()
          .atMost(Bot.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                broker.retryNow(STATUS);
                consumer.receive(10);
                session.rollback();
                return broker.depth(Addresses.DEAD_LETTERS) == 1;
              });
    }

    broker.retryNow(Addresses.DEAD_LETTERS);
    await().atMost(Bot.PATIENCE).pollInSameThread().until(() -> dead.count() == 1);

    Letter letter = dead.list().get(0);
    assertThat(List.of(letter.origin(), letter.reason(), letter.body()))
        .containsExactly(STATUS.name(), "every delivery failed", "an event");
    dead.take(List.of(letter.id()), true);

    assertThat(receive(STATUS)).isEqualTo("an event");
    assertThat(dead.count()).isZero();
  }

  @Test
  void theOthersKeepTheirIdsAndASlowRequestStartsOver() throws JMSException {
    bury(Addresses.JOBS, "one");
    bury(Addresses.SLOW_REQUESTS, "two");
    bury(Addresses.RESULTS, "three");
    List<Letter> before = dead.list();

    dead.take(List.of(id("two")), true);
    dead.take(List.of(id("three")), false);

    assertThat(receive(Addresses.REQUESTS)).isEqualTo("two");
    assertThat(broker.depth(Addresses.RESULTS)).isZero();
    assertThat(dead.list()).containsExactly(before.get(0));
  }

  @Test
  void aMistakeTakesNothing() throws JMSException {
    bury(Addresses.JOBS, "one");
    bury(Addresses.CANCELLATIONS, "two");
    List<Letter> before = dead.list();

    assertThatThrownBy(() -> dead.take(List.of(id("one"), "f00"), true))
        .hasMessage("no dead letter has the id f00");
    assertThatThrownBy(() -> dead.take(List.of(id("one"), id("two")), true))
        .hasMessageEndingWith("discard it");

    assertThat(dead.list()).isEqualTo(before);
    assertThat(broker.depth(Addresses.JOBS)).isZero();
  }

  private String id(String body) throws JMSException {
    return dead.list().stream().filter(l -> l.body().equals(body)).findFirst().orElseThrow().id();
  }

  private void bury(Address origin, String body) throws JMSException {
    try (Session session = connection.createSession()) {
      Message letter = session.createTextMessage(body);
      letter.setStringProperty(Addresses.DEAD_ORIGIN, origin.name());
      letter.setStringProperty(Addresses.DEAD_REASON, "a test");
      session.createProducer(session.createQueue(Addresses.DEAD_LETTERS.name())).send(letter);
    }
  }

  private String receive(Address queue) throws JMSException {
    try (Session session = connection.createSession()) {
      return session
          .createConsumer(session.createQueue(queue.name()))
          .receive(Bot.PATIENCE.toMillis())
          .getBody(String.class);
    }
  }
}
