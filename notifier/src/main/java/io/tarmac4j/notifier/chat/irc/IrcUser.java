package io.tarmac4j.notifier.chat.irc;

import io.tarmac4j.model.config.Channel;
import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.ChatUser;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The sender of a message, as the server names them. */
record IrcUser(String nick, String user, String host) {
  static IrcUser of(ChatUser person) {
    int at = person.id().lastIndexOf('@');
    return new IrcUser(person.name(), person.id().substring(0, at), person.id().substring(at + 1));
  }

  ChatUser withAccount(@Nullable String account) {
    return new ChatUser(Channel.DEFAULT_NETWORK, nick, user + "@" + host, account);
  }

  /** The form that {@code lander_masks} are matched against. */
  String mask() {
    return nick + "!" + user + "@" + host;
  }

  /** Whether their mask, or the services account that they are logged in to, is a lander's. */
  boolean isLander(Target target, @Nullable String account, CaseMapping names) {
    return target.get(Keys.LANDER_MASKS).stream().anyMatch(glob -> matches(glob, names))
        || (account != null
            && target.get(Keys.LANDERS).stream().anyMatch(lander -> names.same(account, lander)));
  }

  private boolean matches(String glob, CaseMapping names) {
    String regex = Pattern.quote(names.fold(glob)).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    return names.fold(mask()).matches(regex);
  }
}
