package io.tarmac4j.router.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tarmac4j.model.messages.MalformedException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.net.URLDecoder;
import java.util.stream.Stream;

/** An HTTP request, read from the wire and not from Camel's headers, which mix in the query. */
record WebRequest(HttpServerRequest request, Buffer body) {

  /** A header; empty if there is none. */
  String header(String name) {
    return requireNonNullElse(request.getHeader(name), "");
  }

  /** A parameter of the query; empty if there is none. PostgreSQL refuses NUL in any text. */
  String parameter(String name) {
    return request.getParam(name, "").replace('\0', ' ');
  }

  /** A field of the form in the body; empty if there is none. */
  String field(String name) {
    try {
      return Stream.of(body.toString(UTF_8).split("&"))
          .filter(pair -> pair.startsWith(name + "="))
          .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
          .findFirst()
          .orElse("");
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the form has a broken percent escape");
    }
  }

  /** What follows a prefix in the path, decoded. */
  String pathAfter(String prefix) {
    try {
      String rest = request.path().substring(Math.min(prefix.length(), request.path().length()));
      return URLDecoder.decode(rest.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the path has a broken percent escape");
    }
  }
}
