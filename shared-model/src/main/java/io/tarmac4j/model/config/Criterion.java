package io.tarmac4j.model.config;

import io.tarmac4j.model.Vote;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One condition of {@code voting_criteria}, such as {@code Approve >= 1}.
 *
 * @param operator one of {@code == < <= > >=}
 */
public record Criterion(Vote.Kind vote, String operator, int number) {
  private static final Pattern FORM = Pattern.compile("([^<>=!]+)(==|<=|>=|<|>)\\s*([0-9]{1,9})");

  static List<Criterion> parseAll(String text) {
    return Stream.of(text.split("[,;\\n]", -1))
        .filter(part -> !part.isBlank())
        .map(part -> parse(part.strip()))
        .toList();
  }

  private static Criterion parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "'" + text + "' is not VOTE OP N, such as Approve >= 1 (OP is ==, <, <=, > or >=)");
    }
    return new Criterion(
        Vote.Kind.parse(form.group(1).strip()), form.group(2), Integer.parseInt(form.group(3)));
  }

  /** Whether this many votes of its kind satisfy it. */
  public boolean holds(long count) {
    return switch (operator) {
      case "<" -> count < number;
      case "<=" -> count <= number;
      case ">" -> count > number;
      case ">=" -> count >= number;
      default -> count == number;
    };
  }

  @Override
  public String toString() {
    return vote + " " + operator + " " + number;
  }
}
