package io.tarmac4j.deploy.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.messages.Addresses;
import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import jakarta.jms.TextMessage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Lists, replays and drops the messages that could not be processed. */
public final class DeadLetterQueue {
  private final Session session;
  private final Queue queue;

  /** A dead letter, with its id for commands and the address that it was taken from. */
  public record Letter(String id, Instant time, String origin, String reason, String body) {}

  public DeadLetterQueue(Connection connection) throws JMSException {
    session = connection.createSession(Session.SESSION_TRANSACTED);
    queue = session.createQueue(Addresses.DEAD_LETTERS.name());
  }

  /** Every letter, oldest first. */
  public List<Letter> list() throws JMSException {
    List<Letter> letters = new ArrayList<>();
    try (QueueBrowser browser = session.createBrowser(queue)) {
      for (Enumeration<?> all = browser.getEnumeration(); all.hasMoreElements(); ) {
        letters.add(letter((Message) all.nextElement()));
      }
    }
    letters.sort(Comparator.comparing(Letter::time));
    return letters;
  }

  public long count() throws JMSException {
    long count = 0;
    try (QueueBrowser browser = session.createBrowser(queue)) {
      for (Enumeration<?> all = browser.getEnumeration(); all.hasMoreElements(); count++) {
        all.nextElement();
      }
    }
    return count;
  }

  /**
   * Takes the chosen letters off the queue, in one transaction.
   *
   * @param replay whether to send each back to its origin, with its attempt count reset
   */
  public void take(List<String> ids, boolean replay) throws JMSException {
    List<String> unknown = new ArrayList<>(ids);
    unknown.removeAll(list().stream().map(Letter::id).toList());
    if (!unknown.isEmpty()) {
      throw new CommandException("no dead letter has the id " + String.join(", ", unknown));
    }
    try {
      takeAll(new ArrayList<>(ids), replay);
    } catch (CommandException e) {
      session.rollback();
      throw e;
    }
    session.commit();
  }

  private void takeAll(List<String> left, boolean replay) throws JMSException {
    List<Message> others = new ArrayList<>();
    try (MessageConsumer consumer = session.createConsumer(queue)) {
      // A selector cannot match letters from other protocols, so receive all and put the rest back.
      while (!left.isEmpty()) {
        Message message = consumer.receive(5000);
        if (message == null) {
          throw new CommandException(
              "these are gone, so none was taken: " + String.join(", ", left));
        }
        Letter letter = letter(message);
        if (!left.remove(letter.id())) {
          others.add(copy(letter, message, true));
        } else if (replay) {
          send(session.createQueue(origin(letter)), copy(letter, message, false));
        }
      }
    }
    for (Message other : others) {
      send(queue, other);
    }
  }

  private static String origin(Letter letter) {
    if (letter.origin().equals(Addresses.SLOW_REQUESTS.name())) {
      // A router must assign its lane again; otherwise no consumer would select it.
      return Addresses.REQUESTS.name();
    }
    if (Addresses.all().stream()
        .noneMatch(it -> !it.multicast() && it.name().equals(letter.origin()))) {
      throw new CommandException(
          "%s came from %s, which is no queue of the bot's; discard it"
              .formatted(letter.id(), letter.origin()));
    }
    return letter.origin();
  }

  private void send(Queue destination, Message message) throws JMSException {
    try (var producer = session.createProducer(destination)) {
      producer.send(message);
    }
  }

  private Message copy(Letter letter, Message original, boolean staysDead) throws JMSException {
    Message copy = session.createTextMessage(letter.body());
    if (original.propertyExists(Addresses.EVENT_TYPE)) {
      copy.setStringProperty(
          Addresses.EVENT_TYPE, original.getStringProperty(Addresses.EVENT_TYPE));
    }
    if (staysDead) {
      copy.setStringProperty(Addresses.DEAD_ORIGIN, letter.origin());
      copy.setStringProperty(Addresses.DEAD_REASON, letter.reason());
      copy.setLongProperty("tarmacDied", letter.time().toEpochMilli());
    }
    return copy;
  }

  private static Letter letter(Message message) throws JMSException {
    String body = "";
    if (message instanceof TextMessage text) {
      body = Objects.requireNonNullElse(text.getText(), "");
    } else if (message instanceof BytesMessage bytes && bytes.getBodyLength() > 0) {
      body = new String(bytes.getBody(byte[].class), UTF_8);
    }
    // A letter that the broker itself moved has no reason, and its origin in another property.
    String origin =
        Objects.requireNonNullElse(
            message.getStringProperty(Addresses.DEAD_ORIGIN),
            String.valueOf(message.getStringProperty("_AMQ_ORIG_ADDRESS")));
    String reason =
        Objects.requireNonNullElse(
            message.getStringProperty(Addresses.DEAD_REASON), "every delivery failed");
    long time =
        message.propertyExists("tarmacDied")
            ? message.getLongProperty("tarmacDied")
            : message.getJMSTimestamp();
    String id =
        UUID.nameUUIDFromBytes((time + origin + body).getBytes(UTF_8)).toString().substring(0, 8);
    return new Letter(id, Instant.ofEpochMilli(time), origin, reason, body);
  }
}
