package io.tarmac4j.router.requests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.MalformedException;
import io.tarmac4j.model.messages.Reply;
import io.tarmac4j.model.messages.Request;
import io.tarmac4j.router.dispatch.DeadLetterSender;
import io.tarmac4j.router.dispatch.OutageTracker;
import io.tarmac4j.router.status.Formats;
import io.tarmac4j.router.store.StoreException;
import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.activemq.artemis.jms.client.ActiveMQMessage;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.jms.JmsConstants;
import org.apache.camel.component.jms.JmsMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives requests from the broker. Those that must wait for a forge or the database move to a
 * second queue. There each target always uses the same consumer, which keeps its requests in order.
 */
public final class RequestRoutes extends RouteBuilder {
  private static final Logger LOG = LoggerFactory.getLogger(RequestRoutes.class);
  private static final int LANES = 4;
  private static final String LANE = "tarmacLane";
  private static final String DEADLINE = "tarmacDeadline";

  /** Without this, Camel would deserialise an untrusted object message and obey its reply-to. */
  private static final String RAW = "?disableReplyTo=true&mapJmsMessage=false";

  /** The destination is given with each reply, which nobody is likely to fetch after an hour. */
  private static final String REPLIES =
      Address.SENDING + ":queue:tarmac.replies?explicitQosEnabled=true&timeToLive=3600000";

  private final RequestHandler requests;
  private final OutageTracker storing;

  public RequestRoutes(RequestHandler requests, OutageTracker storing) {
    this.requests = requests;
    this.storing = storing;
  }

  @Override
  public void configure() {
    ProducerTemplate broker = getContext().createProducerTemplate();

    from(Addresses.REQUESTS.from() + RAW)
        .routeId("requests")
        .process(exchange -> take(raw(exchange), broker));

    for (int lane = 0; lane < LANES; lane++) {
      from(Addresses.SLOW_REQUESTS.from() + RAW + "&selector=RAW(" + LANE + "=" + lane + ")")
          .routeId("slow-requests-" + lane)
          .process(exchange -> takeSlowly(raw(exchange), broker));
    }
  }

  private void take(Message message, ProducerTemplate broker) throws JMSException {
    Optional<ReturnAddress> to = ReturnAddress.of(message);
    String json = text(message);
    try {
      if (to.isPresent() && !to.get().isAllowed()) {
        throw new MalformedException("no reply may go to " + Formats.line(to.get().name()));
      }
      if (json == null) {
        throw new MalformedException("a request is a text or bytes message that holds JSON");
      }
      Request request = signed(Request.parse(json), message);
      int lane = 0;
      try {
        Optional<Target> slow = requests.forgeNeededBy(request);
        if (slow.isEmpty()) {
          reply(broker, to, requests.answer(request));
          return;
        }
        lane = Math.floorMod(slow.get().name().hashCode(), LANES);
      } catch (StoreException e) {
        if (!request.command().changes()) {
          reply(broker, to, Reply.refused(Formats.line(ErrorMessages.describe(e))));
          return;
        }
      }
      Map<String, Object> headers =
          new HashMap<>(Map.of(LANE, lane, DEADLINE, message.getJMSExpiration()));
      to.ifPresent(address -> headers.putAll(address.headers()));
      broker.sendBodyAndHeaders(Addresses.SLOW_REQUESTS.to(), Json.write(request), headers);
    } catch (CamelExecutionException brokerIsOut) {
      throw brokerIsOut;
    } catch (RuntimeException e) {
      giveUp(broker, json, to, e);
    }
  }

  /** Names the sender, and gives it the message's id so that a second delivery is harmless. */
  private static Request signed(Request r, Message message) throws JMSException {
    String login = requireNonNullElse(message.getStringProperty("JMSXUserID"), "queue");
    String id = r.id() == null ? identity(message) : r.id();
    return r.from(requireNonNullElse(r.requester(), Formats.line(login)), r.channel(), id);
  }

  /** By the broker's own number, since an AMQP client may give every message the same id. */
  private static String identity(Message message) throws JMSException {
    long number = ((ActiveMQMessage) message).getCoreMessage().getMessageID();
    return "message " + number + " " + message.getJMSTimestamp() + " " + message.getJMSMessageID();
  }

  private void takeSlowly(Message message, ProducerTemplate broker) throws JMSException {
    Optional<ReturnAddress> to = ReturnAddress.passedOn(message);
    String json = text(message);
    try {
      Request request = Request.parse(json);
      long deadline = message.getLongProperty(DEADLINE);
      storing.retryUntilStored(
          () -> {
            if (deadline > 0 && deadline < Instant.now().toEpochMilli()) {
              LOG.warn("{} stopped waiting, so this is not done: {}", request.requester(), json);
              reply(broker, to, Reply.refused("the request expired before its turn"));
            } else {
              reply(broker, to, requests.answer(request));
            }
          },
          getContext()::isStopping);
    } catch (StoreException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      giveUp(broker, json, to, e);
    }
  }

  private static void giveUp(
      ProducerTemplate broker, @Nullable String json, Optional<ReturnAddress> to, Exception fault) {
    String why = Formats.line(ErrorMessages.describe(fault));
    new DeadLetterSender(broker).add(Addresses.REQUESTS, json, why);
    reply(broker, to, Reply.refused(why));
  }

  private static void reply(ProducerTemplate broker, Optional<ReturnAddress> to, Reply reply) {
    if (to.isEmpty() || !to.get().isAllowed()) {
      return;
    }
    Map<String, Object> headers = new HashMap<>();
    headers.put(JmsConstants.JMS_DESTINATION, to.get().destination());
    if (to.get().correlation() != null) {
      headers.put(JmsConstants.JMS_HEADER_CORRELATION_ID, to.get().correlation());
    }
    try {
      broker.sendBodyAndHeaders(REPLIES, Json.write(reply), headers);
    } catch (CamelExecutionException e) {
      // The request is done, and whoever asked may simply have left.
      String why = ErrorMessages.describe(requireNonNullElse(e.getCause(), e));
      LOG.warn("Cannot reply to {}: {}", to.get().name(), why);
    }
  }

  private static Message raw(Exchange exchange) {
    return ((JmsMessage) exchange.getIn()).getJmsMessage();
  }

  /** The body, cut just past the limit; null if the message is of another kind. */
  private static @Nullable String text(Message message) throws JMSException {
    int most = Request.MAX_BYTES + 1;
    if (message instanceof BytesMessage bytes) {
      byte[] body = new byte[(int) Math.min(bytes.getBodyLength(), most)];
      bytes.readBytes(body);
      return new String(body, UTF_8);
    } else if (message instanceof TextMessage text) {
      String body = requireNonNullElse(text.getText(), "");
      return body.substring(0, Math.min(body.length(), most));
    }
    return null;
  }
}
