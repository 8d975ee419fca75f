package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.ChatMessage;
import io.tarmac4j.notifier.chat.ChatUser;
import java.util.Optional;
import java.util.regex.Pattern;

/** The sender of a message, as the server names them. */
record IrcUser(String nick, String user, String host) {
  static IrcUser of(ChatUser person) {
    int at = person.id().lastIndexOf('@');
    return new IrcUser(person.name(), person.id().substring(0, at), person.id().substring(at + 1));
  }

  /** Empty for CTCP, for a server's message, and for one to neither a channel nor the bot. */
  Optional<ChatMessage> message(String recipient, String text, String botNick) {
    boolean direct = IrcText.same(recipient, botNick);
    if (text.startsWith("\001") || host.isEmpty() || (!direct && !IrcText.isChannel(recipient))) {
      return Optional.empty();
    }
    var sender = new ChatUser(Channel.DEFAULT_NETWORK, nick, user + "@" + host);
    return Optional.of(new ChatMessage(sender, direct ? nick : recipient, direct, text));
  }

  /** The form that {@code lander_masks} are matched against. */
  String mask() {
    return nick + "!" + user + "@" + host;
  }

  /** Whether their mask, or the services account that they are logged in to, is a lander's. */
  boolean isLander(Target target, Optional<String> account) {
    return target.get(Keys.LANDER_MASKS).stream().anyMatch(this::matches)
        || target.get(Keys.LANDERS).stream()
            .anyMatch(lander -> account.filter(name -> IrcText.same(name, lander)).isPresent());
  }

  private boolean matches(String glob) {
    String regex =
        Pattern.quote(IrcText.fold(glob)).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    return IrcText.fold(mask()).matches(regex);
  }
}
