package io.tarmac4j.forge.pulls;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is read from the forge when it is first needed, and then kept. */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> read;
  private @Nullable T value;

  public Lazy(Supplier<T> read) {
    this.read = read;
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = read.get();
    }
    return value;
  }
}
