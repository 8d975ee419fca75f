package io.tarmac4j.model.config;

import java.nio.file.Path;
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

  public static final String MATRIX = "matrix";

  private static final Pattern UPPER_CASE = Pattern.compile("[A-Z]+");

  /** A channel on the default network. */
  public Channel(String name, @Nullable Secret key) {
    this(DEFAULT_NETWORK, name, key);
  }

  /** The target's channels, on every network. */
  public static List<Channel> of(Target target) {
    return Stream.of(Keys.IRC_CHANNELS, Keys.MATRIX_ROOMS)
        .flatMap(key -> target.get(key).stream())
        .toList();
  }

  /**
   * The channels that may see the target's private proposals: those named for it alone, if it is
   * the repository that is private. A channel that several targets inherit may be a public one.
   */
  public static List<Channel> privateTo(Target target) {
    return Stream.of(Keys.IRC_CHANNELS, Keys.MATRIX_ROOMS)
        .filter(key -> ForgeRegistry.privacyFollowsRepository(target) && target.setsAlone(key))
        .flatMap(key -> target.get(key).stream())
        .toList();
  }

  /** Whether an address names one of {@link #privateTo}. */
  public static boolean isPrivateTo(Target target, String address) {
    return privateTo(target).stream().anyMatch(channel -> channel.isAt(address));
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

  /** The network that an address is on. */
  public static String networkOf(String address) {
    return address.matches("[a-z]+(-dm)?:.+") ? address.split("[-:]", 2)[0] : DEFAULT_NETWORK;
  }

  /** The person that a direct address names. */
  public static String person(String address) {
    return address.replaceFirst("^[a-z]+-dm:", "");
  }

  /** Reads {@code matrix_rooms}. The ids of newer rooms have no server part. */
  static List<Channel> parseRooms(String text, Path base) {
    return words(text, base, "#[^:]+:.+|!.+", "a room's alias or id, such as #dev:example.org")
        .stream()
        .map(name -> new Channel(MATRIX, name, null))
        .toList();
  }

  /** Reads {@code matrix_landers}. */
  static List<String> parseUserIds(String text, Path base) {
    return words(text, base, "@[^:]+:.+", "a full user id, such as @ada:example.org");
  }

  private static List<String> words(String text, Path base, String pattern, String form) {
    List<String> words = Types.WORDS.read(text, base);
    for (String word : words) {
      if (!word.matches(pattern)) {
        throw new IllegalArgumentException("'" + word + "' is not " + form);
      }
    }
    return words;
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
