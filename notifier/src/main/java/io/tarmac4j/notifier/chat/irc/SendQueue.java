package io.tarmac4j.notifier.chat.irc;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Lines on their way out, paced so that the server sees no flood. Replies go first. */
final class SendQueue {
  static final int BURST = 6;
  private static final int MAX_REPLIES = 100;

  private final Queue<String> protocol = new ArrayDeque<>();
  private final Queue<String> replies = new ArrayDeque<>();
  private final Queue<String> announcements = new ArrayDeque<>();
  private final long pace;
  private final LongSupplier nanoTime;
  private long refilledAt;

  SendQueue(Duration pace, LongSupplier nanoTime) {
    this.pace = pace.toNanos();
    this.nanoTime = nanoTime;
    this.refilledAt = nanoTime.getAsLong();
  }

  /** Queues a protocol line, such as PONG, which is never delayed. */
  synchronized void now(String line) {
    protocol.add(line);
    notifyAll();
  }

  /** A line that someone is waiting for. False when too many are waiting already. */
  synchronized boolean reply(String line) {
    notifyAll();
    return replies.size() < MAX_REPLIES && replies.add(line);
  }

  synchronized void announce(List<String> lines) {
    announcements.addAll(lines);
    notifyAll();
  }

  /** Waits for the next line that may be sent. */
  synchronized String take() throws InterruptedException {
    String line;
    while ((line = poll()) == null) {
      if (replies.isEmpty() && announcements.isEmpty()) {
        wait();
      } else {
        TimeUnit.NANOSECONDS.timedWait(this, nanosToWait());
      }
    }
    return line;
  }

  /** The next line, if one may be sent now. */
  synchronized @Nullable String poll() {
    if (!protocol.isEmpty()) {
      return protocol.poll();
    }
    var queue = replies.isEmpty() ? announcements : replies;
    String line = queue.peek();
    if (line == null) {
      return null;
    }
    // The PING after an announcement is not paced: nothing follows until the server answers it.
    if (!line.startsWith("PING ")) {
      if (nanosToWait() > 0) {
        return null;
      }
      long now = nanoTime.getAsLong();
      refilledAt = now + Math.max(0, refilledAt - now) + pace;
    }
    return queue.poll();
  }

  private long nanosToWait() {
    return refilledAt - nanoTime.getAsLong() - (BURST - 1) * pace;
  }
}
