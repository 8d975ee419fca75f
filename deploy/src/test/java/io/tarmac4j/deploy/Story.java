package io.tarmac4j.deploy;

import io.tarmac4j.forge.testing.TestForge;
import io.tarmac4j.forge.testing.TestProposal;
import io.tarmac4j.forge.testing.TestRemote;
import io.tarmac4j.model.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test with a plain Git forge and the built program. */
abstract class Story {
  @TempDir Path temp;
  TestForge forge;
  TestRemote trunk;
  Bot bot;

  @BeforeEach
  void begin() {
    forge = TestForge.create(temp);
    trunk = forge.remote();
    bot = new Bot(temp.resolve("bot"));
  }

  @AfterEach
  void end() {
    bot.close();
  }

  /** Configures the forge's target with these keys. Commands may use the test's directory. */
  void target(String keys) {
    bot.configure(
        "[Tarmac]\nsandbox = none\n"
            + forge.section()
            + "\n"
            + keys.replace("TEMP", temp.toString()));
  }

  void awaitStatus(TestProposal proposal, Status status) {
    bot.until(proposal + " to be " + status, () -> proposal.status() == status);
  }

  void awaitFile(String name) {
    bot.until("the file " + name, () -> Files.exists(temp.resolve(name)));
  }

  void touch(String name) {
    Bot.write(temp.resolve(name), "");
  }

  /** A command that says it has begun, then waits for the test to let it go. */
  static String held() {
    return "touch TEMP/building; until [ -e TEMP/go ]; do sleep 0.05; done";
  }
}
