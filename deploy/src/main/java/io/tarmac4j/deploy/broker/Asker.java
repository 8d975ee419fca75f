package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.Trouble;
import io.tarmac4j.model.Addresses;
import io.tarmac4j.model.Wire;
import io.tarmac4j.model.request.Reply;
import io.tarmac4j.model.request.Request;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.time.Duration;

/** Puts requests to a running router, over the broker. */
public final class Asker {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Session session;
  private final Queue replyTo;
  private final MessageProducer requests;
  private final MessageConsumer replies;

  public Asker(Connection connection) throws JMSException {
    session = connection.createSession();
    replyTo = session.createTemporaryQueue();
    replies = session.createConsumer(replyTo);
    requests = session.createProducer(session.createQueue(Addresses.REQUESTS.name()));
    // A request must not take effect long after whoever made it was told that it failed.
    requests.setTimeToLive(PATIENCE.toMillis());
  }

  /** The router's reply. */
  public Reply ask(Request request) throws JMSException {
    Message message = session.createTextMessage(Wire.write(request));
    message.setJMSReplyTo(replyTo);
    requests.send(message);
    Message reply = replies.receive(PATIENCE.toMillis());
    if (reply == null) {
      throw new Trouble(
          "no router answered within " + PATIENCE.toSeconds() + " seconds; is one running?");
    }
    return Wire.read(reply.getBody(String.class), Reply.class);
  }
}
