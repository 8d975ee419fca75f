package io.tarmac4j.forge.launchpad.api;

import static io.tarmac4j.forge.ForgeException.Kind.TRANSIENT;

import io.tarmac4j.forge.ForgeException;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Repeats a request after a passing fault, with a pause that doubles, and gives up with an outage.
 *
 * @param limit the time after which no new attempt starts, so that time-outs do not add up
 */
public record Backoff(int attempts, Duration firstPause, Duration limit) {
  public static final Backoff USUAL =
      new Backoff(5, Duration.ofMillis(250), Duration.ofSeconds(40));

  private static final Logger LOG = LoggerFactory.getLogger(Backoff.class);

  Response send(Request request) {
    return send(request, () -> true).orElseThrow();
  }

  /**
   * Asks {@code stillWanted} before each attempt, since one that seemed to fail may have worked.
   * Empty if it said no.
   */
  Optional<Response> send(Request request, BooleanSupplier stillWanted) {
    long deadline = System.nanoTime() + limit.toNanos();
    Duration pause = firstPause;
    for (int attempt = 1; stillWanted.getAsBoolean(); attempt++) {
      String fault;
      try {
        Response response = CamelHttp.SHARED.send(request);
        if (!response.isPassingFault()) {
          return Optional.of(response);
        }
        fault = response.summary();
        pause = atLeast(pause, response.retryAfter());
      } catch (IOException e) {
        fault = e.getMessage() == null ? e.toString() : e.getMessage();
      }
      if (attempt >= attempts || System.nanoTime() + pause.toNanos() - deadline > 0) {
        throw new ForgeException(TRANSIENT, "Launchpad is not answering " + request + ": " + fault);
      }
      LOG.debug("{} failed ({}); trying again in {} ms", request, fault, pause.toMillis());
      sleep(pause);
      pause = pause.multipliedBy(2);
    }
    return Optional.empty();
  }

  private static Duration atLeast(Duration pause, String seconds) {
    Duration asked = Duration.ofSeconds(seconds.matches("\\d{1,6}") ? Long.parseLong(seconds) : 0);
    return asked.compareTo(pause) > 0 ? asked : pause;
  }

  static void sleep(Duration pause) {
    try {
      Thread.sleep(pause.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ForgeException(TRANSIENT, "Interrupted while waiting for Launchpad");
    }
  }
}
