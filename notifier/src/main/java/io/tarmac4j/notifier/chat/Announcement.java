package io.tarmac4j.notifier.chat;

import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.BOLD;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.GREEN;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.NONE;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.ORANGE;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.RED;
import static io.tarmac4j.notifier.chat.TextStyle.Emphasis.TEAL;

import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An event as lines of text. Each line is to be shown after the prefix.
 *
 * @param addressees the people whom its first line calls by name
 */
public record Announcement(String prefix, List<String> lines, List<String> addressees) {
  public static final String TRIMMED = "(log message trimmed)";
  private static final int LOG_LINES = 6;
  private static final int SUBJECT_WIDTH = 150;
  private static final Pattern TRAILER =
      Pattern.compile("(?i)([a-z]+-[a-z-]+|fixes|closes|cc): .*");

  public Announcement(String prefix, List<String> lines) {
    this(prefix, lines, List.of());
  }

  /** Empty for a private proposal, a landing that was not the bot's, and other kinds of event. */
  public static Optional<Announcement> of(Event event, Target target, TextStyle style) {
    if (event.isPrivate()) {
      return Optional.empty();
    }
    var project = CiaProject.of(target);
    String name = BOLD.in(style, Objects.requireNonNullElse(event.proposal(), target.name()));
    String by = event.requester() == null ? "" : " by " + NONE.in(style, event.requester());
    List<String> lines =
        switch (event.type()) {
          case LANDED -> landed(event.landing(), project, style);
          case REJECTED -> line(name + " " + RED.in(style, "rejected"), event, style);
          case TRIED -> line(name + " tried" + by + ", " + verdict(event, style), event, style);
          case HELD -> line(name + " " + ORANGE.in(style, "held"), event, style);
          case STALLED ->
              line(BOLD.in(style, target.name()) + " " + RED.in(style, "stalled"), event, style);
          case PAUSED -> line(name + " " + ORANGE.in(style, "paused") + by, event, style);
          case RESUMED -> line(name + " " + GREEN.in(style, "resumed") + by, event, style);
          default -> List.of();
        };
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(new Announcement(prefix(target, style), lines));
  }

  /** A landing in one line, with only the subject of its message. */
  static Announcement brief(Landing landing, Target target, TextStyle style) {
    String subject =
        TextStyle.shortened(log(landing).lines().findFirst().orElse(""), SUBJECT_WIDTH);
    String line = head(landing, CiaProject.of(target), style) + " " + NONE.in(style, subject);
    return new Announcement(prefix(target, style), List.of(line));
  }

  static String prefix(Target target, TextStyle style) {
    return BOLD.in(style, CiaProject.of(target).name() + ":") + " ";
  }

  /** With these people's names, each once, at the start of the first line. */
  public Announcement addressedTo(List<String> people, TextStyle style) {
    var seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> names = people.stream().filter(name -> !name.isBlank() && seen.add(name)).toList();
    if (names.isEmpty() || lines.isEmpty()) {
      return this;
    }
    var addressed = new ArrayList<>(lines);
    addressed.set(0, NONE.in(style, String.join(", ", names)) + ": " + lines.get(0));
    return new Announcement(prefix, addressed, names);
  }

  public String text() {
    return lines.stream().map(line -> prefix + line + "\n").collect(Collectors.joining());
  }

  /** A commit message without its trailers. */
  public static String log(Landing landing) {
    List<String> lines = landing.message().strip().lines().toList();
    int end = lines.size();
    for (int i = end - 1; i > 0; i--) {
      if (lines.get(i).isBlank()) {
        end = i;
      } else if (!TRAILER.matcher(lines.get(i)).matches()) {
        break;
      }
    }
    return String.join("\n", lines.subList(0, end));
  }

  private static List<String> landed(
      @Nullable Landing landing, CiaProject project, TextStyle style) {
    if (landing == null || !landing.byBot()) {
      return List.of();
    }
    String head = head(landing, project, style);
    List<String> log =
        log(landing).lines().map(l -> NONE.in(style, l)).filter(l -> !l.isEmpty()).toList();
    if (log.size() == 1) {
      return List.of(head + " " + log.get(0));
    }
    var lines = new ArrayList<>(List.of(head));
    lines.addAll(log.subList(0, Math.min(log.size(), LOG_LINES)));
    if (log.size() > LOG_LINES) {
      lines.add(TRIMMED);
    }
    return lines;
  }

  private static String head(Landing landing, CiaProject project, TextStyle style) {
    return "%s %s * r%s %s%s%s"
        .formatted(
            GREEN.in(style, landing.author().name()),
            ORANGE.in(style, landing.branch()),
            BOLD.in(style, landing.commit().substring(0, 7)),
            TEAL.in(style, project.module()),
            NONE.in(style, "/" + FileList.of(landing)),
            BOLD.in(style, ":"));
  }

  private static String verdict(Event event, TextStyle style) {
    return Boolean.TRUE.equals(event.passed())
        ? GREEN.in(style, "passed")
        : RED.in(style, "failed");
  }

  private static List<String> line(String what, Event event, TextStyle style) {
    // The summary of a passed try only repeats its verdict.
    String why =
        event.summary() == null || event.summary().equals("passed")
            ? ""
            : ": " + NONE.in(style, event.summary());
    String page = event.change() == null ? null : event.change().url();
    String link = event.link() == null ? page : event.link();
    return List.of(what + why + (link == null ? "" : " " + NONE.in(style, link)));
  }
}
