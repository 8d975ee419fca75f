package io.tarmac4j.notifier.reactions;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Addresses;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.notifier.chat.Announcement;
import io.tarmac4j.notifier.chat.TextStyle;
import io.tarmac4j.notifier.chat.irc.IrcClient;
import io.tarmac4j.notifier.chat.irc.IrcText;
import io.tarmac4j.notifier.chat.irc.IrcUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Announces in each of the target's channels. */
public final class ChatReaction implements Reaction {
  private static final int MAX_LINES = 14;

  private final @Nullable IrcClient link;
  private final TextStyle style;
  private final RecentIds said = new RecentIds();

  /** Without a link it says nothing. */
  public ChatReaction(Config config, @Nullable IrcClient link) {
    this.link = link;
    this.style = config.get(Keys.IRC_COLORS) ? TextStyle.IRC : TextStyle.PLAIN;
  }

  @Override
  public Addresses.Reaction queue() {
    return Addresses.Reaction.IRC;
  }

  @Override
  public boolean ordered() {
    return true;
  }

  /** A channel that refuses keeps the news from no other, nor makes another hear it twice. */
  @Override
  public void react(Event event, Target target) throws IrcUnavailableException {
    if (link == null) {
      return;
    }
    Optional<Announcement> announcement = Announcement.of(event, target, style);
    IrcUnavailableException refusal = null;
    for (Channel channel : target.get(Keys.IRC_CHANNELS)) {
      String key = event.id() + " " + IrcText.fold(channel.name());
      if (announcement.isPresent() && !said.contains(key)) {
        try {
          link.announce(channel.name(), lines(announcement.get(), channel.name()));
          said.add(key);
        } catch (IrcUnavailableException e) {
          refusal = e;
        }
      }
    }
    if (refusal != null) {
      throw refusal;
    }
  }

  private static List<String> lines(Announcement announcement, String channel) {
    var lines = new ArrayList<String>();
    announcement
        .lines()
        .forEach(l -> lines.addAll(IrcText.wrap(channel, announcement.prefix(), l)));
    if (lines.size() > MAX_LINES) {
      lines.subList(MAX_LINES - 1, lines.size()).clear();
      lines.add(announcement.prefix() + Announcement.TRIMMED);
    }
    return lines;
  }
}
