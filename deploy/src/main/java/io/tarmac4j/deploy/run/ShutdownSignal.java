package io.tarmac4j.deploy.run;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into an orderly end of the command. */
public final class ShutdownSignal {
  private static final Duration PATIENCE = Duration.ofSeconds(25);

  private final CountDownLatch asked = new CountDownLatch(1);
  private final CompletableFuture<Integer> ended = new CompletableFuture<>();

  /** From now on, the JVM waits after a signal until the command has ended. */
  public void listen() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "stop"));
  }

  /** Whether a signal has come. */
  public boolean isAsked() {
    return asked.getCount() == 0;
  }

  /** Waits a while for a signal, and says whether one has come. */
  public boolean await(Duration time) throws InterruptedException {
    return asked.await(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Ends the process. */
  public void exit(int status) {
    ended.complete(status);
    System.exit(status);
  }

  private void onShutdown() {
    if (!ended.isDone()) {
      asked.countDown();
      // Only a halt can give an exit status other than the signal's.
      Runtime.getRuntime()
          .halt(ended.completeOnTimeout(1, PATIENCE.toSeconds(), TimeUnit.SECONDS).join());
    }
  }
}
