package io.tarmac4j.notifier.testing;

/** A server linked to ngircd as a services package would be: it has NickServ and sets accounts. */
public final class Services {
  private final Chatter link;

  Services(Chatter link) {
    this.link = link;
    link.send("PASS link 0210-IRC+ services|1:CHLMSX P");
    link.send("SERVER services.test 1 :Services");
    link.awaitLine(" 376 ");
    link.send(":services.test 376 irc.test :End of MOTD");
    link.send(":services.test NICK NickServ 1 nickserv services.test 1 +io :NickServ");
    sync();
  }

  /** Logs a nick in to an account, or out if that is empty. */
  public void logIn(String nick, String account) {
    link.send(":services.test METADATA " + nick + " accountname :" + account);
    sync();
  }

  /** Waits for a message to NickServ that holds this text. */
  public String awaitToldNickServ(String part) {
    return link.awaitLine(part);
  }

  private void sync() {
    String token = "sync" + System.nanoTime();
    link.send(":services.test PING " + token);
    link.awaitLine(token);
  }
}
