package io.tarmac4j.forge.launchpad.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URLEncoder;

/** A named operation and its parameters, encoded for a query or a form. */
public record Operation(String name, String form) {

  public static Operation named(String name) {
    return new Operation(name, "ws.op=" + name);
  }

  /** Adds text, quoted: Launchpad reads what it can as JSON, and would turn 24.10 into 24.1. */
  public Operation text(String parameter, String value) {
    return bare(parameter, TextNode.valueOf(value).toString());
  }

  /** Adds a link or the title of an enumerated value, unquoted: neither is valid JSON. */
  public Operation bare(String parameter, String value) {
    return new Operation(name, form + "&" + parameter + "=" + encode(value));
  }

  /** Percent-encodes a name for a path, where Launchpad writes slashes and pluses as they are. */
  public static String encodePath(String name) {
    return encode(name).replace("%2F", "/").replace("%2B", "+");
  }

  /** Percent-encodes a value, with a space as %20, so that it suits a header too. */
  static String encode(String value) {
    return URLEncoder.encode(value, UTF_8).replace("+", "%20");
  }
}
