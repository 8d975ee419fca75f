package io.tarmac4j.forge.standin;

import io.tarmac4j.model.messages.Json;
import java.util.HashMap;
import java.util.Map;

/** A stand-in's answer to an {@link ApiCall}. */
public record ApiAnswer(int status, Map<String, String> headers, String body) {
  /** Ends a handler with an answer, from any depth. */
  public static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;
    final transient ApiAnswer answer;

    private Thrown(ApiAnswer answer) {
      super(answer.body(), null, false, false);
      this.answer = answer;
    }
  }

  /** Maps, lists and JSON nodes, written as JSON. */
  public static ApiAnswer json(int status, Object value) {
    return new ApiAnswer(
        status,
        Map.of("Content-Type", "application/json"),
        Json.mapper().valueToTree(value).toString());
  }

  public static ApiAnswer ok(Object value) {
    return json(200, value);
  }

  public static ApiAnswer empty(int status) {
    return new ApiAnswer(status, Map.of(), "");
  }

  public static ApiAnswer error(int status, String message) {
    return json(status, Map.of("message", message));
  }

  public ApiAnswer with(String header, String value) {
    var more = new HashMap<>(headers);
    more.put(header, value);
    return new ApiAnswer(status, more, body);
  }

  public Thrown thrown() {
    return new Thrown(this);
  }
}
