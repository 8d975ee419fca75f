package io.tarmac4j.router.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.model.messages.Reply;
import java.util.HashMap;
import java.util.Map;

/** What an HTTP call gets back. */
record WebResponse(int status, String type, String body, Map<String, String> headers) {
  private static final String JSON = "application/json";

  static WebResponse of(int status, String type, String body) {
    return new WebResponse(status, type, body, Map.of());
  }

  static WebResponse json(int status, JsonNode body) {
    return of(status, JSON, body + "\n");
  }

  static WebResponse reply(int status, Reply reply) {
    return of(status, JSON, Json.write(reply) + "\n");
  }

  static WebResponse refusal(int status, String why) {
    return reply(status, Reply.refused(why));
  }

  static WebResponse page(int status, String html) {
    return of(status, "text/html; charset=utf-8", html);
  }

  WebResponse with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new WebResponse(status, type, body, more);
  }
}
