package io.tarmac4j.merger.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarmac4j.model.plugin.Decision;

/** Limits a commit message, since events and chat carry it too. */
public final class MessageLength implements Gate<Gates.Content> {
  /** The limit, in bytes of UTF-8. */
  public static final int MOST_BYTES = 64 * 1024;

  @Override
  public Decision check(Gates.Content content) {
    int bytes = content.message().getBytes(UTF_8).length;
    return bytes <= MOST_BYTES
        ? Decision.pass()
        : Decision.reject(
            "the commit message is too long",
            "The commit message is too long: it has %d bytes, and the limit is %d."
                .formatted(bytes, MOST_BYTES));
  }
}
