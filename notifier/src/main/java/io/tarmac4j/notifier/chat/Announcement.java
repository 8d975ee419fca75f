package io.tarmac4j.notifier.chat;

import static io.tarmac4j.notifier.chat.irc.IrcText.plain;

import io.tarmac4j.model.Landing;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An event in words: lines that are each to follow the prefix. */
public record Announcement(String prefix, List<String> lines) {
  public static final String TRIMMED = "(log message trimmed)";
  private static final int LOG_LINES = 6;
  private static final Pattern TRAILER =
      Pattern.compile("(?i)([a-z]+-[a-z-]+|fixes|closes|cc): .*");

  /** Empty for a private proposal, a landing that was not the bot's, and what is no news. */
  public static Optional<Announcement> of(Event event, Target target, TextStyle style) {
    if (event.isPrivate()) {
      return Optional.empty();
    }
    var project = CiaProject.of(target);
    String name = style.bold(Objects.requireNonNullElse(event.proposal(), target.name()));
    String by = event.requester() == null ? "" : " by " + plain(event.requester());
    List<String> lines =
        switch (event.type()) {
          case LANDED -> landed(event.landing(), project, style);
          case REJECTED -> news(name + " " + style.red("rejected"), event);
          case TRIED -> news(name + " tried" + by + ", " + verdict(event, style), event);
          case HELD -> news(name + " " + style.orange("held"), event);
          case STALLED -> news(style.bold(target.name()) + " " + style.red("stalled"), event);
          case PAUSED -> news(name + " " + style.orange("paused") + by, event);
          case RESUMED -> news(name + " " + style.green("resumed") + by, event);
          default -> List.of();
        };
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(new Announcement(style.bold(project.name() + ":") + " ", lines));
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
    String head =
        "%s %s * r%s %s%s%s"
            .formatted(
                style.green(landing.author().name()),
                style.orange(landing.branch()),
                style.bold(landing.commit().substring(0, 7)),
                style.teal(project.module()),
                plain("/" + FileList.of(landing)),
                style.bold(":"));
    List<String> log = log(landing).lines().map(l -> plain(l)).filter(l -> !l.isEmpty()).toList();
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

  private static String verdict(Event event, TextStyle style) {
    return Boolean.TRUE.equals(event.passed()) ? style.green("passed") : style.red("failed");
  }

  private static List<String> news(String what, Event event) {
    String why = event.summary() == null ? "" : ": " + plain(event.summary());
    String page = event.change() == null ? null : event.change().url();
    String link = event.link() == null ? page : event.link();
    return List.of(what + why + (link == null ? "" : " " + plain(link)));
  }
}
