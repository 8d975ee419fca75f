package io.tarmac4j.model.messages;

import java.time.Duration;

/**
 * An Artemis address, and the Camel endpoints on it. Bodies are JSON text.
 *
 * @param multicast whether every subscriber gets each message, rather than one of them
 */
public record Address(String name, boolean multicast) {
  /** The Camel component that consumes: transacted, and with nothing fetched ahead. */
  public static final String CONSUMING = "take";

  /** The Camel component that sends: at once, outside any consumer's transaction. */
  public static final String SENDING = "send";

  /** The endpoint to consume from. Further options follow a {@code ?}. */
  public String from() {
    return uri(CONSUMING);
  }

  /** The endpoint to send to. Further options follow a {@code ?}. */
  public String to() {
    return uri(SENDING);
  }

  /** The endpoint for a message that needs an answer, and is dropped once nobody waits for one. */
  public String ask(Duration patience) {
    return to()
        + "?exchangePattern=InOut&explicitQosEnabled=true&requestTimeout="
        + patience.toMillis();
  }

  private String uri(String component) {
    return component + (multicast ? ":topic:" : ":queue:") + name;
  }
}
