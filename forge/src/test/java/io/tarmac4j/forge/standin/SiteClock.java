package io.tarmac4j.forge.standin;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/** A stand-in's clock. It runs with the real one, can be put forward, and never repeats a time. */
public final class SiteClock implements InstantSource {
  private long offset;
  private long last;
  private boolean stopped;

  @Override
  public synchronized Instant instant() {
    last = stopped ? last + 1 : Math.max(last + 1, System.currentTimeMillis() + offset);
    return Instant.ofEpochMilli(last);
  }

  public synchronized void advance(Duration time) {
    offset += time.toMillis();
    last += time.toMillis();
  }

  /** From now on only {@link #advance} moves it, and each reading by a millisecond. */
  public synchronized void stop() {
    last = instant().toEpochMilli();
    stopped = true;
  }
}
