package io.tarmac4j.forge.launchpad.fake;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.Map;

/** An HTTP response. */
record Answer(int status, Map<String, String> headers, String body) {
  private static final ObjectMapper JSON = new ObjectMapper();

  static Answer json(int status, Object value) {
    try {
      return new Answer(
          status, Map.of("Content-Type", "application/json"), JSON.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Answer text(int status, String body) {
    return new Answer(
        status,
        status == 500
            ? Map.of("Content-Type", "text/plain", "X-Lazr-OopsId", "OOPS-1a2b3c")
            : Map.of("Content-Type", "text/plain"),
        body);
  }

  static Answer at(int status, String location) {
    return new Answer(status, Map.of("Location", location), "");
  }
}
