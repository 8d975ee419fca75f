package io.tarmac4j.forge.rest;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Keeps one account within a site's rate limits. It is also the site's clock, by which those limits
 * and tokens expire. This base class only keeps the clock.
 */
public class Throttle implements InstantSource {
  /** The site's time is known only to the second. */
  private static final Duration WINDOW = Duration.ofSeconds(61);

  private static final Duration LOOK_AGAIN = Duration.ofMillis(250);

  private final Deque<Instant> paced = new ArrayDeque<>();
  private volatile Duration offset = Duration.ZERO;

  @Override
  public final Instant instant() {
    return Instant.now().plus(offset);
  }

  /** Called before each attempt at a request. It may wait. */
  protected void before(RestRequest request) {}

  /** Called with each response. */
  protected void after(RestResponse response) {}

  /** Counts a request, once fewer than {@code limit} have been counted in the last minute. */
  protected final void pace(int limit) {
    while (!tryCount(limit)) {
      RetrySchedule.sleep(LOOK_AGAIN);
    }
  }

  protected final synchronized int countedInLastMinute() {
    Instant start = instant().minus(WINDOW);
    while (!paced.isEmpty() && paced.element().isBefore(start)) {
      paced.remove();
    }
    return paced.size();
  }

  final void received(RestResponse response) {
    offset = Duration.between(Instant.now(), response.serverTime());
    after(response);
  }

  private synchronized boolean tryCount(int limit) {
    return countedInLastMinute() < limit && paced.add(instant());
  }
}
