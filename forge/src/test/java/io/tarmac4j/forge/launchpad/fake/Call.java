package io.tarmac4j.forge.launchpad.fake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A request as the stand-in received it. The path is decoded; the query and the body are not. */
public record Call(
    String method, String path, String query, Map<String, String> headers, String body) {

  static Call read(HttpExchange exchange) throws IOException {
    var headers = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    exchange.getRequestHeaders().forEach((name, values) -> headers.put(name, values.get(0)));
    return new Call(
        headers.getOrDefault("X-HTTP-Method-Override", exchange.getRequestMethod()),
        exchange.getRequestURI().getPath(),
        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""),
        headers,
        new String(exchange.getRequestBody().readAllBytes(), UTF_8));
  }

  /** The named operation, or "". */
  public String operation() {
    return value("ws.op");
  }

  /** Whether it may change something. */
  public boolean writes() {
    return !method.equals("GET");
  }

  /** A header, or "". */
  public String header(String name) {
    return headers.getOrDefault(name, "");
  }

  String value(String name) {
    return form().getOrDefault(name, List.of("")).get(0);
  }

  Map<String, List<String>> form() {
    var form = new LinkedHashMap<String, List<String>>();
    boolean encoded = header("Content-Type").startsWith("application/x-www-form-urlencoded");
    for (String pair : (writes() ? (encoded ? body : "") : query).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (parts.length == 2) {
        form.computeIfAbsent(URLDecoder.decode(parts[0], UTF_8), name -> new ArrayList<>())
            .add(URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return form;
  }

  @Override
  public String toString() {
    return (method + " " + path + " " + operation()).strip();
  }
}
