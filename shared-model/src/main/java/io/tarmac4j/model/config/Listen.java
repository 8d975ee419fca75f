package io.tarmac4j.model.config;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address to listen on.
 *
 * @param host a name or an address; an IPv6 address has its brackets
 */
public record Listen(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:(\\[[0-9a-fA-F:.]+]|[\\w.-]+):)?([0-9]{1,5})");

  static Listen parse(String text) {
    Matcher form = FORM.matcher(text);
    int port = form.matches() ? Integer.parseInt(form.group(2)) : 0;
    if (port < 1 || port > 65535) {
      throw new IllegalArgumentException("'" + text + "' is not HOST:PORT, such as 127.0.0.1:8086");
    }
    return new Listen(Objects.requireNonNullElse(form.group(1), "127.0.0.1"), port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
