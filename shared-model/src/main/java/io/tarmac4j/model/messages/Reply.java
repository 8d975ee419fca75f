package io.tarmac4j.model.messages;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * The router's answer to a request.
 *
 * @param ok whether it was done
 * @param message what to tell the person; for {@code status}, up to four lines
 * @param status for {@code status} outside chat, what {@code GET /api/status} shows, in brief
 */
public record Reply(boolean ok, String message, @Nullable JsonNode status) {
  public static Reply done(String message) {
    return new Reply(true, message, null);
  }

  public static Reply refused(String message) {
    return new Reply(false, message, null);
  }
}
