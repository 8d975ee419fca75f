package io.tarmac4j.notifier.chat.irc;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lines on their way out, paced so that the server sees no flood. Replies go before news. */
final class SendQueue {
  /** Common servers disconnect at 10. */
  static final int BURST = 8;

  private static final int MAX_REPLIES = 100;

  /** Lines that are written together, and what to run just before. */
  record Outgoing(List<String> lines, Runnable onWrite) {
    static Outgoing of(String... lines) {
      return new Outgoing(List.of(lines), () -> {});
    }

    /** Servers count these two commands double. */
    int cost() {
      return lines.stream().mapToInt(line -> line.matches("(WHOIS|JOIN) .*") ? 2 : 1).sum();
    }
  }

  private final Queue<Outgoing> immediate = new ArrayDeque<>();
  private final Queue<Outgoing> protocol = new ArrayDeque<>();
  private final Queue<Outgoing> replies = new ArrayDeque<>();
  private final Queue<Outgoing> retries = new ArrayDeque<>();
  private final Queue<Outgoing> announcements = new ArrayDeque<>();
  private final long pace;
  private final LongSupplier nanoTime;
  private long refilledAt;

  SendQueue(Duration pace, LongSupplier nanoTime) {
    this.pace = pace.toNanos();
    this.nanoTime = nanoTime;
    this.refilledAt = nanoTime.getAsLong();
  }

  /** For the handshake, PONG and QUIT, which servers do not count as flooding. */
  synchronized void now(String line) {
    immediate.add(Outgoing.of(line));
    notifyAll();
  }

  /** Lines that go ahead of all text, unless the same ones are waiting already. */
  synchronized void protocol(String... lines) {
    var next = Outgoing.of(lines);
    if (protocol.stream().noneMatch(waiting -> waiting.lines().equals(next.lines()))) {
      protocol.add(next);
      notifyAll();
    }
  }

  /** Lines that the server may keep refusing, so that they must not hold up replies. */
  synchronized void retry(String... lines) {
    retries.add(Outgoing.of(lines));
    notifyAll();
  }

  /** Lines that someone is waiting for. False when too many are waiting already. */
  synchronized boolean reply(Outgoing lines) {
    notifyAll();
    return replies.size() < MAX_REPLIES && replies.add(lines);
  }

  synchronized void announce(List<Outgoing> lines) {
    announcements.addAll(lines);
    notifyAll();
  }

  /** Waits for the next lines that may be sent. */
  synchronized Outgoing take() throws InterruptedException {
    Outgoing lines;
    while ((lines = poll()) == null) {
      Outgoing next = firstPaced().peek();
      if (next == null) {
        wait();
      } else {
        TimeUnit.NANOSECONDS.timedWait(this, nanosToWait(next));
      }
    }
    return lines;
  }

  /** The next lines, if they may be sent now. */
  synchronized @Nullable Outgoing poll() {
    if (!immediate.isEmpty()) {
      return immediate.poll();
    }
    Queue<Outgoing> queue = firstPaced();
    Outgoing next = queue.peek();
    if (next == null || nanosToWait(next) > 0) {
      return null;
    }
    long now = nanoTime.getAsLong();
    refilledAt = now + Math.max(0, refilledAt - now) + next.cost() * pace;
    return queue.poll();
  }

  private Queue<Outgoing> firstPaced() {
    return Stream.of(protocol, replies, retries)
        .filter(q -> !q.isEmpty())
        .findFirst()
        .orElse(announcements);
  }

  private long nanosToWait(Outgoing next) {
    return refilledAt - nanoTime.getAsLong() - Math.max(0, BURST - next.cost()) * pace;
  }
}
