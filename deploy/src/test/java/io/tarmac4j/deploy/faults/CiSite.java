package io.tarmac4j.deploy.faults;

import io.tarmac4j.forge.testing.PullFixture;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;

/** A pull-request forge, as a CI and the fault run use it. */
interface CiSite extends AutoCloseable {
  /** A branch has moved. {@code message} is that of its new tip. */
  record Push(String branch, String from, String to, String message) {}

  PullFixture pulls();

  /** Tells the listener of each push but those that delete a branch, as a webhook would. */
  void watch(Consumer<Push> listener) throws IOException;

  /** Something for each file at a commit's root that differs if its content does. */
  Map<String, String> files(String commit);

  /** Adds a file to trunk, and gives the commit. It throws if it loses a race with the bot. */
  String pushByHand(String file);

  /** Makes the server carry out its next push, but answer with an error. */
  void loseNextPushAnswer();

  @Override
  void close();
}
