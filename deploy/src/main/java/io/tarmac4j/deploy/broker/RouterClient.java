package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.time.Duration;

/** Sends requests to a running router, over the broker. */
public final class RouterClient {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Session session;
  private final Queue replyTo;
  private final MessageProducer requests;
  private final MessageConsumer replies;

  public RouterClient(Connection connection) throws JMSException {
    session = connection.createSession();
    replyTo = session.createTemporaryQueue();
    replies = session.createConsumer(replyTo);
    requests = session.createProducer(session.createQueue(Addresses.REQUESTS.name()));
    // Requests expire, so that none takes effect long after its sender was told it failed.
    requests.setTimeToLive(PATIENCE.toMillis());
  }

  /** The router's reply. */
  public Reply ask(Request request) throws JMSException {
    Message message = session.createTextMessage(Json.write(request));
    message.setJMSReplyTo(replyTo);
    requests.send(message);
    Message reply = replies.receive(PATIENCE.toMillis());
    if (reply == null) {
      throw new CommandException(
          "no router answered within " + PATIENCE.toSeconds() + " seconds; is one running?");
    }
    return Json.read(reply.getBody(String.class), Reply.class);
  }
}
