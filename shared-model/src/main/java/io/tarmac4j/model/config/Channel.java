package io.tarmac4j.model.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chat channel in which a target is announced and commanded.
 *
 * @param network the chat network, in lower-case letters
 * @param name its name there, such as {@code #dev}
 * @param key its password, if it has one
 */
public record Channel(String network, String name, @Nullable Secret key) {
  /** The network of an address that names none. */
  public static final String DEFAULT_NETWORK = "irc";

  private static final Pattern UPPER_CASE = Pattern.compile("[A-Z]+");

  /** A channel on the default network. */
  public Channel(String name, @Nullable Secret key) {
    this(DEFAULT_NETWORK, name, key);
  }

  /** The target's channels, on every network. */
  public static List<Channel> of(Target target) {
    return Stream.of(Keys.IRC_CHANNELS).flatMap(key -> target.get(key).stream()).toList();
  }

  /** How a request names this channel. */
  public String address() {
    return address(network, name, false);
  }

  /**
   * How a request names a conversation: {@code NETWORK:channel}, or {@code NETWORK-dm:person} if it
   * is direct. On the default network it is the bare name, with ASCII letters in lower case.
   */
  public static String address(String network, String name, boolean direct) {
    return network.equals(DEFAULT_NETWORK)
        ? UPPER_CASE.matcher(name).replaceAll(found -> found.group().toLowerCase(Locale.ROOT))
        : network + (direct ? "-dm:" : ":") + name;
  }

  /** Whether a request's address names this channel. */
  public boolean isAt(String address) {
    return address()
        .equals(network.equals(DEFAULT_NETWORK) ? address(network, address, false) : address);
  }

  /** Whether an address names a private conversation with one person. */
  public static boolean isDirect(String address) {
    return address.matches("[a-z]+-dm:.+|[^#&+!@:][^:]*");
  }

  /** Reads {@code irc_channels}. */
  static List<Channel> parseAll(String text) {
    List<Channel> channels = new ArrayList<>();
    for (String entry : text.split("[,\\n]|\\s(?=[#&])", -1)) {
      String[] words = entry.strip().split("\\s+", -1);
      if (words[0].isEmpty()) {
        continue;
      }
      if (words.length > 2 || !words[0].matches("[#&][^\\p{Cc}]+")) {
        throw new IllegalArgumentException("write each channel as #name or as #name key");
      }
      channels.add(new Channel(words[0], words.length == 2 ? new Secret(words[1]) : null));
    }
    return List.copyOf(channels);
  }
}
