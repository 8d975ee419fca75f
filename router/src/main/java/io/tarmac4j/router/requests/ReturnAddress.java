package io.tarmac4j.router.requests;

import static java.util.Objects.requireNonNullElse;

import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.activemq.artemis.jms.client.ActiveMQDestination;
import org.jspecify.annotations.Nullable;

/**
 * Where a reply goes. The router sends with its own login, so a client must not be able to name the
 * bot's or the broker's own addresses.
 *
 * @param kind how Artemis prefixes such an address: queue, topic, temp-queue or temp-topic
 * @param name the address, without any prefix
 * @param correlation what the reply carries to say which request it answers
 */
record ReturnAddress(String kind, String name, @Nullable String correlation) {
  private static final String TO = "tarmacReplyTo";
  private static final String CORRELATION = "tarmacCorrelation";

  /** Core and AMQP clients write the first form, STOMP clients the second. */
  private static final Pattern PREFIX =
      Pattern.compile("((?:temp-)?(?:queue|topic))://|/((?:temp-)?(?:queue|topic))/");

  /** No slash, wildcard or list, which the broker would read as another address. */
  private static final Pattern PLAIN = Pattern.compile("\\w[\\w.:@=+-]{0,254}");

  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)(tarmac\\.(?!repl(y|ies)\\b)|activemq\\.|jms\\.|DLQ$|ExpiryQueue$|.*::).*");

  /** The address that a client gave, if it gave one. */
  static Optional<ReturnAddress> of(Message request) throws JMSException {
    Destination replyTo = request.getJMSReplyTo();
    if (!(replyTo instanceof ActiveMQDestination destination)) {
      return Optional.empty();
    }
    String correlation = request.getJMSCorrelationID();
    boolean topic = destination instanceof jakarta.jms.Topic;
    String kind = (destination.isTemporary() ? "temp-" : "") + (topic ? "topic" : "queue");
    return Optional.of(
        parse(
            kind + "://" + destination.getAddress(),
            correlation == null ? request.getJMSMessageID() : correlation));
  }

  /** The address that {@link #headers} passed on. */
  static Optional<ReturnAddress> passedOn(Message request) throws JMSException {
    String correlation = request.getStringProperty(CORRELATION);
    return Optional.ofNullable(request.getStringProperty(TO)).map(to -> parse(to, correlation));
  }

  /** The innermost prefix counts. */
  static ReturnAddress parse(String text, @Nullable String correlation) {
    String kind = "queue";
    Matcher prefix = PREFIX.matcher(text);
    while (prefix.lookingAt()) {
      kind = requireNonNullElse(prefix.group(1), prefix.group(2));
      prefix.region(prefix.end(), text.length());
    }
    return new ReturnAddress(kind, text.substring(prefix.regionStart()), correlation);
  }

  boolean isAllowed() {
    return PLAIN.matcher(name).matches() && !RESERVED.matcher(name).matches();
  }

  Destination destination() {
    return ActiveMQDestination.fromPrefixedName(kind + "://" + name);
  }

  /** The headers that carry this address to the queue of slow requests. */
  Map<String, Object> headers() {
    String to = kind + "://" + name;
    return correlation == null ? Map.of(TO, to) : Map.of(TO, to, CORRELATION, correlation);
  }
}
