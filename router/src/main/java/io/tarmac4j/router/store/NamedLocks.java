package io.tarmac4j.router.store;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;

/** Locks that exist only while they are held. */
final class NamedLocks {
  private final Set<String> held = new HashSet<>();

  <T> T holding(String name, Supplier<T> work) {
    take(name);
    try {
      return work.get();
    } finally {
      release(name);
    }
  }

  private synchronized void take(String name) {
    try {
      while (!held.add(name)) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StoreException("the router is stopping");
    }
  }

  private synchronized void release(String name) {
    held.remove(name);
    notifyAll();
  }
}
