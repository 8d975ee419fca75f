package io.tarmac4j.model.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The typed values that one section gives. A key set to nothing has its default. */
record Values(Map<String, Optional<Object>> given, Path base) {

  @SuppressWarnings("unchecked") // Each value was made by its own key's type.
  <T> Optional<T> find(Key<T> key) {
    var value = (Optional<T>) given.getOrDefault(key.name(), Optional.empty());
    return value.or(() -> Optional.ofNullable(key.fallback()).map(it -> key.type().read(it, base)));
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
