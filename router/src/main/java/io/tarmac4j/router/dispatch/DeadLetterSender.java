package io.tarmac4j.router.dispatch;

import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.messages.Address;
import io.tarmac4j.model.messages.Addresses;
import java.util.Map;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves a message that cannot be handled to the dead-letter queue, so that it blocks no other. */
public record DeadLetterSender(ProducerTemplate broker) {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetterSender.class);
  private static final int LONGEST_REASON = 500;

  /** Only the body is kept: the sender's headers could redirect the message. */
  public void add(Address origin, @Nullable String body, String reason) {
    String brief = reason.substring(0, Math.min(reason.length(), LONGEST_REASON));
    LOG.warn("A message on {} is now a dead letter: {}", origin.name(), brief);
    broker.sendBodyAndHeaders(
        Addresses.DEAD_LETTERS.to(),
        requireNonNullElse(body, ""),
        Map.of(Addresses.DEAD_ORIGIN, origin.name(), Addresses.DEAD_REASON, brief));
  }
}
