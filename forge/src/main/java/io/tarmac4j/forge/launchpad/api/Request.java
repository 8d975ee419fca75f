package io.tarmac4j.forge.launchpad.api;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** An HTTP request; {@code operation} names it in logs and errors. */
record Request(String method, URI uri, String operation, Map<String, String> headers, String body) {

  static Request get(URI uri) {
    return new Request("GET", uri, "", Map.of(), "");
  }

  static Request post(URI uri, String operation, String form) {
    return new Request(
        "POST", uri, operation, Map.of("Content-Type", "application/x-www-form-urlencoded"), form);
  }

  Request with(String header, String value) {
    var more = new HashMap<>(headers);
    more.put(header, value);
    return new Request(method, uri, operation, more, body);
  }

  /** Safe to log. */
  @Override
  public String toString() {
    return method + " " + uri + (operation.isEmpty() ? "" : " (" + operation + ")");
  }
}
