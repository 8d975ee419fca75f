package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.PrintStream;

/** Prints announcements. */
public record ConsoleReaction(PrintStream out) implements Reaction {

  @Override
  public void react(Event event, Target target) {
    Announcement.of(event, target, TextStyle.PLAIN).map(Announcement::text).ifPresent(out::print);
    out.flush();
  }
}
