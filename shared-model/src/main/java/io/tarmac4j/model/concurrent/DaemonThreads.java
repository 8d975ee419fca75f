package io.tarmac4j.model.concurrent;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;

/** Background threads that never keep the process alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  /** Makes threads called {@code name-1}, {@code name-2} and so on. */
  public static ThreadFactory named(String name) {
    return BasicThreadFactory.builder().namingPattern(name + "-%d").daemon(true).build();
  }

  /** Interrupts the executor's tasks, and waits up to two seconds for them to end. */
  public static void stop(ExecutorService executor) {
    executor.shutdownNow();
    try {
      executor.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
