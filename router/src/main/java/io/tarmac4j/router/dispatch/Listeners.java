package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Report;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Callbacks for what the router has committed. They run on the router's threads. */
public final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  private final List<Consumer<Event>> ofEvents = new CopyOnWriteArrayList<>();
  private final List<Consumer<Report.Finished>> ofJobs = new CopyOnWriteArrayList<>();
  private final List<Consumer<Target>> ofDrains = new CopyOnWriteArrayList<>();
  private final List<Runnable> ofTicks = new CopyOnWriteArrayList<>();
  private final List<Runnable> ofChanges = new CopyOnWriteArrayList<>();

  public void onEvent(Consumer<Event> listener) {
    ofEvents.add(listener);
  }

  /** The listener is called for each job that ended without having been cancelled. */
  public void onFinished(Consumer<Report.Finished> listener) {
    ofJobs.add(listener);
  }

  public void onDrained(Consumer<Target> listener) {
    ofDrains.add(listener);
  }

  void drained(Target target) {
    ofDrains.forEach(listener -> guarded(() -> listener.accept(target)));
  }

  /** The listener is called twice a second, and must not block. */
  public void onTick(Runnable listener) {
    ofTicks.add(listener);
  }

  public void ticked() {
    ofTicks.forEach(Listeners::guarded);
  }

  public void onChange(Runnable listener) {
    ofChanges.add(listener);
  }

  public void happened(Event event) {
    ofEvents.forEach(listener -> guarded(() -> listener.accept(event)));
  }

  void finished(Report.Finished report) {
    ofJobs.forEach(listener -> guarded(() -> listener.accept(report)));
  }

  public void changed() {
    ofChanges.forEach(Listeners::guarded);
  }

  /** The input is already committed, so a listener's exception must not make it look failed. */
  private static void guarded(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      LOG.warn("A listener failed: {}", ErrorMessages.describe(e));
    }
  }
}
