package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.PrintStream;

/** Prints announcements. */
public final class ConsoleReaction implements Reaction {
  private final PrintStream out;

  public ConsoleReaction(PrintStream out) {
    this.out = out;
  }

  @Override
  public Addresses.Reaction queue() {
    return Addresses.Reaction.CONSOLE;
  }

  @Override
  public boolean ordered() {
    return true;
  }

  @Override
  public void react(Event event, Target target) {
    Announcement.of(event, target, TextStyle.PLAIN).ifPresent(this::print);
  }

  private void print(Announcement announcement) {
    var text = new StringBuilder();
    announcement.lines().forEach(l -> text.append(announcement.prefix()).append(l).append('\n'));
    out.print(text);
    out.flush();
  }
}
