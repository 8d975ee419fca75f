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
  private long paidUntil;

  SendQueue(Duration pace, LongSupplier nanoTime) {
    this.pace = pace.toNanos();
    this.nanoTime = nanoTime;
    this.paidUntil = nanoTime.getAsLong();
  }

  /** A line that keeps the connection going, and so waits for nothing. */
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
        TimeUnit.NANOSECONDS.timedWait(this, debt());
      }
    }
    return line;
  }

  /** The next line, if one may be sent now. */
  synchronized @Nullable String poll() {
    if (!protocol.isEmpty()) {
      return protocol.poll();
    }
    var lane = replies.isEmpty() ? announcements : replies;
    String line = lane.peek();
    if (line == null) {
      return null;
    }
    // The PING that ends an announcement is free: nothing follows until the server has answered it.
    if (!line.startsWith("PING ")) {
      if (debt() > 0) {
        return null;
      }
      long now = nanoTime.getAsLong();
      paidUntil = now + Math.max(0, paidUntil - now) + pace;
    }
    return lane.poll();
  }

  private long debt() {
    return paidUntil - nanoTime.getAsLong() - (BURST - 1) * pace;
  }
}
