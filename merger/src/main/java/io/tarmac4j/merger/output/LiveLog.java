package io.tarmac4j.merger.output;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Config;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.model.process.OutputBuffer;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Random;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one build's output to the router in parts, within limits of size and rate. */
public final class LiveLog {
  private static final int HEAD = 8 << 20;
  private static final int TAIL = 512 << 10;

  /** How often {@link #send} is called. */
  public static final Duration INTERVAL = Duration.ofMillis(500);

  private static final Logger LOG = LoggerFactory.getLogger(LiveLog.class);
  private static final int BYTES_PER_INTERVAL = 512 << 10;

  /** Below the size at which the broker would keep a message in a file of its own. */
  private static final int PART = 32_000;

  /** The result of a build holds this much output whole. */
  private static final int BRIEF = 16_000;

  /** The tail may begin in the middle of a secret, which could then not be recognized. */
  private static final int LONGEST_SECRET = 8192;

  private final Config config;
  private final String merger;
  private final String job;
  private final Consumer<Report> router;
  private final String run = Long.toHexString(new Random().nextLong());
  private final OutputBuffer buffer = new OutputBuffer(HEAD, TAIL);
  private final OutputSanitizer sanitizer;
  private final StringBuilder unsent = new StringBuilder();
  private int sent;
  private boolean limitNoted;
  private boolean ended;

  public LiveLog(Config config, String merger, String job, Consumer<Report> router) {
    this.config = config;
    this.merger = merger;
    this.job = job;
    this.router = router;
    this.sanitizer = new OutputSanitizer(config);
  }

  /** Where the commands' raw output goes. */
  public OutputStream sink() {
    return buffer;
  }

  /** Sends what has been printed since the last call. What cannot be sent waits for the next. */
  public synchronized void send() {
    if (ended) {
      return;
    }
    boolean overflowed = buffer.dropped() > 0;
    byte[] bytes = buffer.take(BYTES_PER_INTERVAL);
    if (bytes.length > 0) {
      unsent.append(sanitizer.next(bytes, false));
    } else if (overflowed) {
      noteLimit();
    }
    flush(false);
  }

  /**
   * Sends the rest.
   *
   * @param resultIsKept whether the router will keep the log that comes with the result
   */
  public synchronized void end(boolean resultIsKept) {
    ended = true;
    if (sent == 0 && buffer.size() <= (resultIsKept ? BRIEF : 0)) {
      return;
    }
    unsent.append(sanitizer.next(buffer.take(HEAD), false));
    if (buffer.dropped() == 0) {
      unsent.append(sanitizer.next(buffer.tail(), true));
    } else {
      noteLimit();
      String tail = new OutputSanitizer(config).next(buffer.tail(), true);
      int safe = Math.min(LONGEST_SECRET, tail.length());
      int line = tail.indexOf('\n', safe) + 1;
      unsent
          .append("[... about " + buffer.dropped() + " bytes left out ...]\n")
          .append(tail, line > 0 && line < 2 * LONGEST_SECRET ? line : safe, tail.length());
    }
    flush(true);
  }

  private void noteLimit() {
    if (!limitNoted) {
      limitNoted = true;
      unsent.append(
          "\n[The log has reached its limit of %d MiB. Its end follows when the build ends.]\n"
              .formatted(HEAD >> 20));
    }
  }

  private void flush(boolean last) {
    int from = 0;
    try {
      for (boolean more = last || !unsent.isEmpty(); more; sent++) {
        int to = Math.min(unsent.length(), from + PART);
        more = to < unsent.length();
        to -= more && Character.isLowSurrogate(unsent.charAt(to)) ? 1 : 0;
        router.accept(
            new Report.Output(merger, job, run, sent, unsent.substring(from, to), last && !more));
        from = to;
      }
    } catch (RuntimeException e) {
      LOG.debug("The output of {} was not sent: {}", job, ErrorMessages.describe(e));
    }
    unsent.delete(0, from);
  }
}
