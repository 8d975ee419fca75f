package io.tarmac4j.model.process;

import java.util.ArrayList;
import java.util.List;

/** Tells work on another thread that it is no longer wanted. It cannot be undone. */
public final class Cancellation {
  private final List<Runnable> listeners = new ArrayList<>();
  private volatile boolean cancelled;

  /** Removes a listener when closed. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  /** Runs the listeners on this thread. A second call does nothing. */
  public void cancel() {
    List<Runnable> due;
    synchronized (listeners) {
      cancelled = true;
      due = List.copyOf(listeners);
      listeners.clear();
    }
    due.forEach(Runnable::run);
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /** Runs {@code listener}, which must be quick, on cancellation, or now if already cancelled. */
  public Registration onCancel(Runnable listener) {
    synchronized (listeners) {
      if (!cancelled) {
        listeners.add(listener);
        return () -> forget(listener);
      }
    }
    listener.run();
    return () -> {};
  }

  private void forget(Runnable listener) {
    synchronized (listeners) {
      listeners.remove(listener);
    }
  }
}
