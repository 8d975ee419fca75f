package io.tarmac4j.deploy.broker;

import io.tarmac4j.deploy.CommandException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.messages.Addresses;
import jakarta.jms.Connection;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.util.List;
import java.util.stream.Stream;
import org.apache.activemq.artemis.api.core.management.ResourceNames;
import org.apache.activemq.artemis.api.jms.management.JMSManagementHelper;

/**
 * Checks that an outside broker has the diverts. Without them it silently drops every event, and no
 * proposal gets its status.
 */
public final class DivertCheck {
  private static final long PATIENCE_MILLIS = 30_000;

  private DivertCheck() {}

  /** Throws an error that says what to fix, unless every reaction in use has its divert. */
  public static void require(Connection connection, Config config) throws Exception {
    List<Object> present = names(connection);
    List<String> missing =
        Stream.of(Addresses.Reaction.values())
            // A broker that was set up before Matrix was supported lacks that divert.
            .filter(
                it ->
                    it != Addresses.Reaction.MATRIX || config.find(Keys.MATRIX_SERVER).isPresent())
            .map(BrokerLayout::divert)
            .filter(name -> !present.contains(name))
            .toList();
    if (!missing.isEmpty()) {
      throw new CommandException(
          "the broker drops events, since it lacks these diverts of artemis/broker.xml: "
              + String.join(", ", missing));
    }
  }

  private static List<Object> names(Connection connection) throws Exception {
    try (Session session = connection.createSession()) {
      Queue replyTo = session.createTemporaryQueue();
      Message question = session.createMessage();
      JMSManagementHelper.putAttribute(question, ResourceNames.BROKER, "divertNames");
      question.setJMSReplyTo(replyTo);
      session.createProducer(session.createQueue("activemq.management")).send(question);
      Message answer = session.createConsumer(replyTo).receive(PATIENCE_MILLIS);
      if (answer == null || !(JMSManagementHelper.getResult(answer) instanceof Object[] names)) {
        throw new CommandException(
            "the broker does not list its diverts; broker_user needs 'manage'");
      }
      return List.of(names);
    }
  }
}
