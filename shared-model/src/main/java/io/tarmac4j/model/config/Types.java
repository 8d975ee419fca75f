package io.tarmac4j.model.config;

import io.tarmac4j.model.Choices;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The types of keys: how each kind of value is read. */
public final class Types {
  static final String COMMENT_HINT = "a comment needs a line of its own";
  private static final String COMMENT_AMONG_WORDS =
      "(?<![^\\s,])(;|#(?![^\\s,@]+:[^\\s,]))|(?<=[^\\s,])[#;](?![^\\s,]*@)";

  public static final Key.Type<String> TEXT = (text, base) -> text;
  public static final Key.Type<Secret> SECRET = (text, base) -> new Secret(text);
  public static final Key.Type<Path> PATH = Types::path;
  public static final Key.Type<List<String>> LIST =
      (text, base) -> split(uncommented(spaced(text), "\\s[#;]\\s"), "[,\\n]");

  /** A word has # or ; only as part of an e-mail address, or of an alias such as #room:server. */
  public static final Key.Type<List<String>> WORDS =
      (text, base) -> split(uncommented(spaced(text), COMMENT_AMONG_WORDS), "[,\\s]");

  public static final Key.Type<List<Path>> PATHS =
      (text, base) ->
          split(uncommented(text, "[\\h,][#;]"), "[,\\n]").stream()
              .map(each -> path(each, base))
              .toList();

  public static final Key.Type<Boolean> FLAG = of(Types::flag);
  public static final Key.Type<Duration> SECONDS = of(Types::seconds);

  private Types() {}

  public static <T> Key.Type<T> of(Function<String, T> reader) {
    return (text, base) -> reader.apply(spaced(text));
  }

  public static <T> Key.Type<T> oneOf(T[] choices) {
    return (text, base) -> Choices.parse(choices, spaced(text));
  }

  public static Key.Type<String> matching(String pattern, String form) {
    return (text, base) -> {
      if (!text.matches(pattern)) {
        throw new IllegalArgumentException("it must be " + form);
      }
      return text;
    };
  }

  public static Key.Type<URI> url(String... schemes) {
    return (text, base) -> {
      String form = "it must be a URL that begins " + String.join(":// or ", schemes) + "://";
      URI url;
      try {
        url = new URI(text);
      } catch (URISyntaxException e) {
        throw new IllegalArgumentException(
            text.contains("://") ? form + " (" + e.getReason() + ")" : form, e);
      }
      if (url.getHost() == null || !Arrays.asList(schemes).contains(url.getScheme())) {
        throw new IllegalArgumentException(form);
      }
      return url;
    };
  }

  /** A web address that others are resolved against, so it ends in a slash. */
  public static URI root(String text, Path base) {
    return url("https", "http").read(text.endsWith("/") ? text : text + "/", base);
  }

  /** A Git URL; a path is made absolute, since cron and services start anywhere. */
  public static String remote(String text, Path base) {
    if (text.startsWith("-") || text.contains("\n") || text.matches("\\w+::.*")) {
      throw new IllegalArgumentException("it must be one path or Git URL");
    }
    if (text.contains("://") && !text.matches("(file|git|https?|ssh)://.+")) {
      throw new IllegalArgumentException("it must be a path, or a file, git, http(s) or ssh URL");
    }
    return text.matches("[^/]*:.*") ? text : path(text, base).toString();
  }

  private static boolean flag(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw new IllegalArgumentException("'" + text + "' is neither true nor false");
    };
  }

  public static int number(String text, int least) {
    if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) < least) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a whole number from " + least + " to 999999999");
    }
    return Integer.parseInt(text);
  }

  static Key.Type<Integer> numberOrAuto(int least) {
    return of(text -> text.equalsIgnoreCase("auto") ? Integer.MAX_VALUE : number(text, least));
  }

  static List<String> globsInTree(String text, Path base) {
    List<String> globs = LIST.read(text, base);
    for (String glob : globs) {
      if (glob.matches("~?/.*|(.*/)?\\.\\.(/.*)?")) {
        throw new IllegalArgumentException(
            "'" + glob + "' must be a relative path inside the tree");
      } else if (glob.matches(".*[{}].*")) {
        throw new IllegalArgumentException("'" + glob + "' has braces; give each glob by itself");
      }
    }
    return globs;
  }

  private static Duration seconds(String text) {
    double seconds = text.matches("[0-9]{1,9}(\\.[0-9]{1,2})?") ? Double.parseDouble(text) : 0;
    if (seconds == 0) {
      throw new IllegalArgumentException("'" + text + "' is not a number of seconds above 0");
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private static Path path(String text, Path base) {
    if (text.contains("\n")) {
      throw new IllegalArgumentException("a path has one line; is the next line indented?");
    }
    if (text.equals("~") || text.startsWith("~/")) {
      return Path.of(Dirs.userHome() + text.substring(1)).normalize();
    }
    return base.resolve(text).normalize();
  }

  /** Text pasted from a web page has no-break spaces. Commands, paths and secrets keep theirs. */
  private static String spaced(String text) {
    return text.replaceAll("\\h", " ");
  }

  /** The words of a comment would become items, and a list may grant its items something. */
  private static String uncommented(String text, String comment) {
    if (Pattern.compile(comment).matcher(text).find()) {
      throw new IllegalArgumentException(COMMENT_HINT + ", or its words would join the list");
    }
    return text;
  }

  private static List<String> split(String text, String separator) {
    return Stream.of(text.split(separator, -1))
        .map(String::strip)
        .filter(s -> !s.isEmpty())
        .toList();
  }
}
