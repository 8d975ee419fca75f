package io.tarmac4j.notifier.chat.irc;

/** The sender of a message, as the server names them. */
public record IrcUser(String nick, String user, String host) {

  /** The form that {@code lander_masks} are matched against. */
  public String mask() {
    return nick + "!" + user + "@" + host;
  }

  /** What stays the same when the nick changes. */
  public String origin() {
    return user + "@" + host;
  }
}
