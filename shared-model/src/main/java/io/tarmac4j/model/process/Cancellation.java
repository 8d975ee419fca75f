package io.tarmac4j.model.process;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Tells work on another thread that it is no longer wanted. It cannot be undone. */
public final class Cancellation {
  private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
  private volatile boolean cancelled;

  /** Removes a listener when closed. */
  public interface Registration extends AutoCloseable {
    @Override
    void close();
  }

  /** Runs the listeners on this thread. A second call does nothing. */
  public void cancel() {
    cancelled = true;
    listeners.forEach(this::runOnce);
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /** Runs {@code listener}, which must be quick, on cancellation, or now if already cancelled. */
  public Registration onCancel(Runnable listener) {
    listeners.add(listener);
    if (cancelled) {
      runOnce(listener);
    }
    return () -> listeners.remove(listener);
  }

  private void runOnce(Runnable listener) {
    if (listeners.remove(listener)) {
      listener.run();
    }
  }
}
