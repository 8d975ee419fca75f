package io.tarmac4j.forge.standin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarmac4j.model.messages.Json;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A request to a stand-in's API.
 *
 * @param path as it was sent, after the API's root; it starts with a slash
 * @param query as it was sent; empty if there is none
 * @param headers by name in lower case
 * @param user the login that its token belongs to; empty if there is none
 * @param variables what the route's {@code {name}}s matched, decoded
 */
public record ApiCall(
    String method,
    String path,
    String query,
    Map<String, String> headers,
    String body,
    String user,
    Map<String, String> variables) {

  public String header(String name) {
    return headers.getOrDefault(name.toLowerCase(Locale.ROOT), "");
  }

  public String variable(String name) {
    return variables.get(name);
  }

  /** The query, decoded. */
  public Map<String, String> parameters() {
    var parameters = new LinkedHashMap<String, String>();
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        parameters.put(
            URLDecoder.decode(parts[0], UTF_8),
            parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return parameters;
  }

  public String parameter(String name, String fallback) {
    return parameters().getOrDefault(name, fallback);
  }

  /** The body; an empty object if it is no JSON object. */
  public JsonNode json() {
    return Json.object(body);
  }

  public boolean isWrite() {
    return !method.equals("GET");
  }

  ApiCall as(String login, Map<String, String> matched) {
    return new ApiCall(method, path, query, headers, body, login, matched);
  }

  @Override
  public String toString() {
    return method + " " + path + (query.isEmpty() ? "" : "?" + query);
  }
}
