package io.tarmac4j.forge.rest;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** An HTTP request. {@code label} is added to it in logs and errors, and may be empty. */
public record RestRequest(
    String method, URI uri, String label, Map<String, String> headers, String body) {

  public static RestRequest of(String method, URI uri) {
    return new RestRequest(method, uri, "", Map.of(), "");
  }

  /** A POST of a form that is already encoded. */
  public static RestRequest form(URI uri, String label, String form) {
    return new RestRequest("POST", uri, label, Map.of(), form)
        .with("Content-Type", "application/x-www-form-urlencoded");
  }

  public static RestRequest json(String method, URI uri, JsonNode body) {
    return new RestRequest(
        method, uri, "", Map.of("Content-Type", "application/json"), body.toString());
  }

  public RestRequest with(String header, String value) {
    var more = new HashMap<>(headers);
    more.put(header, value);
    return new RestRequest(method, uri, label, more, body);
  }

  RestRequest to(URI other) {
    return new RestRequest(method, other, label, headers, body);
  }

  /** Leaves out the headers and the body, which may hold secrets. */
  @Override
  public String toString() {
    return method + " " + uri + (label.isEmpty() ? "" : " (" + label + ")");
  }
}
