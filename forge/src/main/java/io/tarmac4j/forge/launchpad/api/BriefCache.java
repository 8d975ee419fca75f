package io.tarmac4j.forge.launchpad.api;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Remembers a bounded number of answers for a short time. A failure is not remembered. */
public final class BriefCache<V> {
  private static final int MOST = 2000;

  private record Kept<V>(V value, Instant until) {}

  private final Map<String, Kept<V>> kept = new LinkedHashMap<>();
  private final InstantSource clock;
  private final Duration life;

  public BriefCache(InstantSource clock, Duration life) {
    this.clock = clock;
    this.life = life;
  }

  public V get(String key, Supplier<V> ask) {
    return get(key, ask, any -> true);
  }

  /** The remembered answer, or a new one. No lock is held while asking. */
  public V get(String key, Supplier<V> ask, Predicate<V> worthKeeping) {
    synchronized (kept) {
      Kept<V> known = kept.get(key);
      if (known != null && clock.instant().isBefore(known.until())) {
        return known.value();
      }
    }
    V value = ask.get();
    if (worthKeeping.test(value)) {
      put(key, value);
    }
    return value;
  }

  public void put(String key, V value) {
    synchronized (kept) {
      kept.remove(key);
      kept.put(key, new Kept<>(value, clock.instant().plus(life)));
      if (kept.size() > MOST) {
        kept.remove(kept.keySet().iterator().next());
      }
    }
  }

  public void forget(String key) {
    synchronized (kept) {
      kept.remove(key);
    }
  }
}
