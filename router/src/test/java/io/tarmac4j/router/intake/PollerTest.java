package io.tarmac4j.router.intake;

import static org.awaitility.Awaitility.await;

import io.tarmac4j.forge.ForgeException;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.config.Dirs;
import io.tarmac4j.model.config.Target;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PollerTest {
  private static final Duration LONG = Duration.ofMinutes(1);

  private Target slow;
  private Target other;

  @BeforeEach
  void configure(@TempDir Path root) {
    Config config = Config.parse("[git:slow]\nurl = a\n[git:other]\nurl = b\n", Dirs.under(root));
    slow = config.target("slow");
    other = config.target("other");
  }

  @Test
  void hintsDuringAPollBecomeOneMoreAndHoldUpNoOtherTarget() {
    Semaphore gate = new Semaphore(0);
    List<Target> polled = new CopyOnWriteArrayList<>();
    Poller.Poll poll =
        (target, hinted) -> {
          polled.add(target);
          gate.acquireUninterruptibly(target.equals(slow) ? 1 : 0);
        };
    try (Poller poller = new Poller(poll, text -> text)) {
      poller.soon(slow);
      await().atMost(LONG).until(() -> polled.contains(slow));
      IntStream.range(0, 10_000).forEach(hint -> poller.soon(slow));
      poller.soon(other);
      await().atMost(LONG).until(() -> polled.contains(other));

      gate.release(10_000);

      await()
          .atMost(LONG)
          .during(Duration.ofMillis(1200))
          .until(() -> polled.equals(List.of(slow, other, slow)));
    }
  }

  @Test
  void aHintIsNotLostAmongTheTimersPolls() {
    Semaphore gate = new Semaphore(0);
    List<Boolean> polls = new CopyOnWriteArrayList<>();
    Poller.Poll poll =
        (target, hinted) -> {
          polls.add(hinted);
          gate.acquireUninterruptibly();
        };
    try (Poller poller = new Poller(poll, text -> text)) {
      poller.onTimer(slow);
      await().atMost(LONG).until(() -> polls.size() == 1);
      poller.soon(slow);
      poller.onTimer(slow);
      gate.release(2);

      await().atMost(LONG).until(() -> polls.equals(List.of(false, true)));
    }
  }

  @Test
  void aFailureShowsWithoutSecretsUntilAPollWorks() {
    AtomicBoolean down = new AtomicBoolean(true);
    Poller.Poll poll =
        (target, hinted) -> {
          if (down.get()) {
            throw new ForgeException(ForgeException.Kind.TRANSIENT, "503 for hunter2");
          }
        };
    try (Poller poller = new Poller(poll, text -> text.replace("hunter2", "***"))) {
      poller.soon(slow);
      await().atMost(LONG).until(() -> poller.trouble(slow).equals(Optional.of("503 for ***")));

      down.set(false);
      poller.soon(slow);

      await().atMost(LONG).until(() -> poller.trouble(slow).isEmpty());
    }
  }
}
