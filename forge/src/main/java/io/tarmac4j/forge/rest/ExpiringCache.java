package io.tarmac4j.forge.rest;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Keeps a forge's answers for a short time. No lock is held while one is being loaded. */
public final class ExpiringCache<V> {
  private final Cache<String, V> values;

  public ExpiringCache(InstantSource clock, Duration life) {
    values =
        Caffeine.newBuilder()
            .maximumSize(2000)
            .expireAfterWrite(life)
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
            .build();
  }

  public V get(String key, Supplier<V> load) {
    return get(key, load, any -> true);
  }

  /** The cached value, or else a new one, which is cached if it passes {@code keep}. */
  public V get(String key, Supplier<V> load, Predicate<V> keep) {
    V value = values.getIfPresent(key);
    if (value == null) {
      value = load.get();
      if (keep.test(value)) {
        put(key, value);
      }
    }
    return value;
  }

  public void put(String key, V value) {
    values.put(key, value);
  }

  public void forget(String key) {
    values.invalidate(key);
  }
}
