package io.tarmac4j.model.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The typed values that one section gives. A key set to nothing has its default. */
final class Values {
  private final Map<String, Optional<Object>> given;
  private final Path base;

  Values(Map<String, Optional<Object>> given, Path base) {
    this.given = Map.copyOf(given);
    this.base = base;
  }

  @SuppressWarnings("unchecked") // Each value was made by its own key's type.
  <T> Optional<T> find(Key<T> key) {
    String fallback = key.fallback();
    return ((Optional<T>) given.getOrDefault(key.name(), Optional.empty()))
        .or(
            () ->
                fallback == null ? Optional.empty() : Optional.of(key.type().read(fallback, base)));
  }

  boolean has(Key<?> key) {
    return given.containsKey(key.name());
  }

  <T> T get(Key<T> key) {
    return find(key).orElseThrow(() -> new ConfigException(key.name() + " is not set"));
  }

  /** These values, and the other's for the keys that these leave out. */
  Values over(Values other) {
    Map<String, Optional<Object>> both = new HashMap<>(other.given);
    both.putAll(given);
    return new Values(both, base);
  }

  <T> Values with(Key<T> key, T value) {
    return new Values(Map.of(key.name(), Optional.of(value)), base).over(this);
  }
}
