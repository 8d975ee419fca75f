package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.config.Keys;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.notifier.chat.irc.IrcText;
import io.tarmac4j.notifier.chat.irc.IrcUser;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Who gave one command, as far as the server vouches for it.
 *
 * @param account the services account that they were logged in to
 */
record Authority(IrcUser sender, Optional<String> account) {

  boolean lands(Target target) {
    return target.get(Keys.LANDER_MASKS).stream().anyMatch(this::matches)
        || target.get(Keys.LANDERS).stream()
            .anyMatch(
                lander -> account.map(IrcText::fold).equals(Optional.of(IrcText.fold(lander))));
  }

  /** The name to record. */
  String name() {
    return account.orElse(sender.nick());
  }

  private boolean matches(String mask) {
    String regex =
        Pattern.quote(IrcText.fold(mask)).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    return IrcText.fold(sender.mask()).matches(regex);
  }
}
