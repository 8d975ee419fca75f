package io.tarmac4j.notifier.chat.irc;

import java.io.IOException;

/** The server cannot be reached or will not let the bot speak, for now. */
final class IrcUnavailableException extends IOException {
  private static final long serialVersionUID = 1L;

  IrcUnavailableException(String why) {
    super(why);
  }
}
