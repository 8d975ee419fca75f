package io.tarmac4j.model;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an outside CI last reported for one check of a commit.
 *
 * @param url the check's own page; anything but a short http(s) URL is dropped
 */
public record CommitCheck(String name, State state, @Nullable String url) {
  /** The name of the bot's own status, which is never a required check. */
  public static final String OWN_NAME = "tarmac";

  private static final Pattern LINK = Pattern.compile("(?i)https?://[!-~&&[^<>\"`]]{1,2000}");

  /** How far a check has got. */
  public enum State {
    /** Required, but not reported. A forge never gives this. */
    MISSING,
    PENDING,
    SUCCESS,
    FAILURE,
    /** It ended with no verdict: cancelled, skipped, neutral, or an error of the CI itself. */
    CANCELLED;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public CommitCheck {
    url = url != null && LINK.matcher(url).matches() ? url : null;
  }

  /**
   * The checks that must pass: each plain name, as MISSING if it was not reported, and whatever a
   * glob matches. In a glob, {@code *} stands for any text and {@code ?} for one character.
   */
  public static List<CommitCheck> required(List<String> names, List<CommitCheck> reported) {
    return names.stream().flatMap(name -> matches(name, reported)).distinct().toList();
  }

  /** One check for each name: of those that share it, the one furthest from passing. */
  public static List<CommitCheck> worstOfEachName(List<CommitCheck> checks) {
    List<State> order = List.of(State.SUCCESS, State.CANCELLED, State.PENDING, State.FAILURE);
    var worst = new LinkedHashMap<String, CommitCheck>();
    for (CommitCheck check : checks) {
      worst.merge(
          check.name,
          check,
          BinaryOperator.maxBy(Comparator.comparing(it -> order.indexOf(it.state))));
    }
    return List.copyOf(worst.values());
  }

  public static boolean isGlob(String name) {
    return name.contains("*") || name.contains("?");
  }

  private static Stream<CommitCheck> matches(String name, List<CommitCheck> reported) {
    Pattern pattern = pattern(name);
    List<CommitCheck> found =
        reported.stream()
            .filter(check -> !check.name.equals(OWN_NAME) && pattern.matcher(check.name).matches())
            .toList();
    return found.isEmpty() && !isGlob(name)
        ? Stream.of(new CommitCheck(name, State.MISSING, null))
        : found.stream();
  }

  private static Pattern pattern(String glob) {
    String regex =
        Stream.of(glob.replaceAll("\\*+", "*").split("(?=[*?])|(?<=[*?])"))
            .map(part -> part.equals("*") ? ".*" : part.equals("?") ? "." : Pattern.quote(part))
            .collect(Collectors.joining());
    return Pattern.compile(regex, Pattern.DOTALL);
  }
}
