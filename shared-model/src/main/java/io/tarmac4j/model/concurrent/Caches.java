package io.tarmac4j.model.concurrent;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;

/** Thread-safe maps that drop entries by themselves. */
public final class Caches {
  private Caches() {}

  /** For values that can be computed again: when full, it may drop any entry, even a new one. */
  public static <K, V> Map<K, V> bounded(int size) {
    return builder(size).<K, V>build().asMap();
  }

  /** Keeps each entry for a day after its last use, unless there are more than 100,000. */
  public static <K, V> Map<K, V> recent() {
    return builder(100_000).expireAfterAccess(Duration.ofDays(1)).<K, V>build().asMap();
  }

  /** Compares keys by identity, and keeps an entry while its key is in use elsewhere. */
  public static <K, V> Map<K, V> byIdentity() {
    return Caffeine.newBuilder().weakKeys().executor(Runnable::run).<K, V>build().asMap();
  }

  private static Caffeine<Object, Object> builder(int size) {
    return Caffeine.newBuilder().executor(Runnable::run).maximumSize(size);
  }
}
