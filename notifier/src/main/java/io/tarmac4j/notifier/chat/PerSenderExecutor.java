package io.tarmac4j.notifier.chat;

import io.tarmac4j.model.ErrorMessages;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs each person's commands in the order given, and different people's in parallel. */
final class PerSenderExecutor {

  static final int MAX_WAITING = 64;
  private static final Logger LOG = LoggerFactory.getLogger(PerSenderExecutor.class);

  private final Executor threads;
  private final Map<String, CompletableFuture<?>> latest = new HashMap<>();
  private int waiting;

  PerSenderExecutor(Executor threads) {
    this.threads = threads;
  }

  /** False when too many commands wait already. */
  synchronized boolean offer(ChatUser sender, Runnable command) {
    if (waiting >= MAX_WAITING) {
      return false;
    }
    waiting++;
    latest.values().removeIf(CompletableFuture::isDone);
    var before = latest.getOrDefault(sender.id(), CompletableFuture.completedFuture(true));
    latest.put(sender.id(), before.thenRunAsync(() -> run(command), threads));
    return true;
  }

  private void run(Runnable command) {
    try {
      command.run();
    } catch (RuntimeException e) {
      LOG.warn("A chat command failed: {}", ErrorMessages.describe(e));
    } finally {
      synchronized (this) {
        waiting--;
      }
    }
  }
}
