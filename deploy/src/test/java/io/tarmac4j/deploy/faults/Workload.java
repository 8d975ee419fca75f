package io.tarmac4j.deploy.faults;

import java.io.IOException;

/** A forge and the people's side of a fault run: proposals whose right ends are known. */
interface Workload extends AutoCloseable {
  /** The target's section of tarmac.conf. */
  String section();

  /** Approves proposals until there are so many. */
  void fillTo(int count);

  void pushByHand();

  void forgeDown(boolean down);

  /** The forge carries out the bot's next push, but answers with an error. */
  void loseNextPushAnswer();

  /** How many proposals have not ended. */
  int open();

  boolean allAnnouncedIn(String output);

  /** Holds the repository against the promises, and gives the figures as table rows. */
  String audit() throws IOException;

  @Override
  void close();
}
