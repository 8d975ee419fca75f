package io.tarmac4j.model.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An IRC channel, written {@code #name} or {@code #name key}.
 *
 * @param name its name, with its prefix
 * @param key its key, if it has one
 */
public record Channel(String name, @Nullable Secret key) {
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
