package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.messages.RequestType;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Guesses which command somebody meant. A guess is only ever a hint. */
final class CommandHints {
  /** What bors calls our commands, as patterns. */
  private static final Map<String, RequestType> BORS =
      Map.of(
          "r\\+|r=.*|merge[+=]?|p=.*|rollup.*", RequestType.LAND,
          "r-|merge-|try-", RequestType.CANCEL,
          "treeclosed=.*", RequestType.PAUSE,
          "treeclosed-|treeopen", RequestType.RESUME,
          "info|ping", RequestType.STATUS);

  private CommandHints() {}

  /**
   * A hint for the first word of a line that is no command.
   *
   * @param addressed whether it was said to this bot. If not, only a slip of the fingers counts,
   *     since {@code !roll} and {@code !stats} are other bots' commands
   */
  static Optional<String> of(String line, boolean addressed) {
    String word = line.strip().replaceAll("^!|\\s.*", "").toLowerCase(Locale.ROOT);
    return Stream.concat(
            BORS.entrySet().stream()
                .filter(it -> (addressed || word.equals("r+")) && word.matches(it.getKey()))
                .map(Map.Entry::getValue),
            Stream.of(RequestType.values())
                .filter(it -> isSlip(word, it.toString()) || (addressed && isNear(word, it))))
        .findFirst()
        .map(command -> "did you mean " + command.usage() + "? !help " + command + " explains it");
  }

  private static boolean isNear(String word, RequestType command) {
    return new LevenshteinDistance(1).apply(word, command.toString()) >= 0;
  }

  /** Whether the word is the name with two letters swapped, or one typed twice. */
  private static boolean isSlip(String word, String name) {
    return IntStream.range(0, name.length())
        .anyMatch(
            i ->
                word.equals(name.substring(0, i + 1) + name.substring(i))
                    || (i > 0
                        && word.equals(
                            name.substring(0, i - 1)
                                + name.charAt(i)
                                + name.charAt(i - 1)
                                + name.substring(i + 1))));
  }
}
