package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.ForgeRegistry;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.TextStyle;
import java.io.PrintStream;

/** Prints announcements, those of a private repository too: the console is its operator's. */
public record ConsoleReaction(PrintStream out) implements Reaction {

  @Override
  public void react(Event event, Target target) {
    Event shown = ForgeRegistry.privacyFollowsRepository(target) ? event.disclosed() : event;
    Announcement.of(shown, target, TextStyle.PLAIN).map(Announcement::text).ifPresent(out::print);
    out.flush();
  }
}
