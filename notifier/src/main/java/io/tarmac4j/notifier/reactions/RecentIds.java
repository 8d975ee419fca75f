package io.tarmac4j.notifier.reactions;

import java.util.LinkedHashSet;
import java.util.Set;

/** The last things done, so that an event which is delivered twice is seldom acted on twice. */
public final class RecentIds {
  private static final int SIZE = 2000;

  private final Set<String> keys = new LinkedHashSet<>();

  public synchronized boolean contains(String key) {
    return keys.contains(key);
  }

  public synchronized void add(String key) {
    if (keys.add(key) && keys.size() > SIZE) {
      keys.remove(keys.iterator().next());
    }
  }
}
