package io.tarmac4j.router.queue.state;

import java.util.List;
import java.util.stream.Stream;

/** Keeps the state's lists from growing without end. */
final class BoundedList {
  private BoundedList() {}

  /** The last {@code most} of {@code items} and {@code item}. */
  static <T> List<T> add(List<T> items, T item, int most) {
    return Stream.concat(items.stream(), Stream.of(item))
        .skip(Math.max(0, items.size() + 1 - most))
        .toList();
  }
}
