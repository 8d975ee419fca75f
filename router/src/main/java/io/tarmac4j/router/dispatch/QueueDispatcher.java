package io.tarmac4j.router.dispatch;

import io.tarmac4j.model.ErrorMessages;
import io.tarmac4j.model.config.Target;
import io.tarmac4j.model.messages.Cancel;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.MergeQueue;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.rules.Step;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.view.QueueView;
import io.tarmac4j.router.store.Durability;
import io.tarmac4j.router.store.Outbox;
import io.tarmac4j.router.store.QueueStore.Stored;
import io.tarmac4j.router.store.Store;
import io.tarmac4j.router.store.StoreException;
import io.tarmac4j.router.store.UnreadableQueueException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies inputs to the queues, and stores each new state with its messages in one transaction. */
public final class QueueDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(QueueDispatcher.class);

  private final Store store;
  private final MergerRegistry mergers;
  private final Function<Target, Policy> policies;
  private volatile UnaryOperator<Event> linked = UnaryOperator.identity();
  private final Listeners listeners;
  private final Map<String, Target> targets = new ConcurrentHashMap<>();
  private final Map<String, Object> locks = new ConcurrentHashMap<>();

  private volatile JobObserver observer = (target, before, reported) -> {};

  /** Is told a queue's former jobs after each change, and after each report of a job's end. */
  public interface JobObserver {
    void changed(Target target, List<ActiveJob> before, boolean reported);
  }

  public QueueDispatcher(
      Store store, MergerRegistry mergers, Function<Target, Policy> policies, Listeners listeners) {
    this.store = store;
    this.mergers = mergers;
    this.policies = policies;
    this.listeners = listeners;
  }

  /** From now on, the target's queue receives ticks and reports. */
  public void addTarget(Target target) {
    targets.put(target.name(), target);
  }

  public Optional<Target> activeTarget(String name) {
    return Optional.ofNullable(targets.get(name));
  }

  public Collection<Target> activeTargets() {
    return List.copyOf(targets.values());
  }

  /** The target's unfinished jobs. */
  public List<ActiveJob> jobs(Target target) {
    return store.queues().load(target.name()).state().jobs();
  }

  public void watchJobs(JobObserver watcher) {
    observer = watcher;
  }

  public void linkEventsBy(UnaryOperator<Event> addLink) {
    linked = addLink;
  }

  /** Applies an input, and returns the events that followed. */
  public List<Event> apply(Target target, Input input) {
    return apply(target, input, null);
  }

  /** Applies the end of a job, and stores its log. */
  public void finish(Target target, Report.Finished report) {
    var input =
        new Input.Finished(report.job(), report.outcome(), Duration.ofMillis(report.millis()));
    apply(target, input, report);
  }

  /** Applies a tick to each queue. A broken queue does not stop the others. */
  public void tick() {
    for (Target target : targets.values()) {
      try {
        apply(target, new Input.Tick());
      } catch (StoreException e) {
        throw e;
      } catch (UnreadableQueueException e) {
        // The store has logged it, and the status shows it.
      } catch (RuntimeException e) {
        LOG.error("The queue of {} is stuck: {}", target, ErrorMessages.describe(e));
      }
    }
  }

  /** The queue now. Listeners have already been given every event that it reflects. */
  public QueueView view(Target target) {
    QueueState state;
    synchronized (lock(target)) {
      try {
        state = store.queues().load(target.name()).state();
      } catch (UnreadableQueueException e) {
        return QueueView.stopped(target.name(), ErrorMessages.describe(e));
      }
    }
    return QueueView.of(state, mergers.snapshot().context(policies.apply(target)));
  }

  /** Changes whenever the queue does. */
  public long revision(Target target) {
    try {
      return store.queues().load(target.name()).revision();
    } catch (UnreadableQueueException e) {
      return -1;
    }
  }

  private List<Event> apply(Target target, Input input, Report.@Nullable Finished report) {
    List<Event> events;
    synchronized (lock(target)) {
      while (true) {
        Stored before = store.queues().load(target.name());
        QueueContext context = mergers.snapshot().context(policies.apply(target));
        Step step = MergeQueue.apply(before.state(), input, context);
        if (!sends(step) && step.state().equals(before.state())) {
          if (report != null) {
            observer.changed(target, before.state().jobs(), true);
          }
          return List.of();
        }
        events = step.events().stream().map(linked).toList();
        if (commit(before, input, step, events, report, context)) {
          observer.changed(target, before.state().jobs(), report != null);
          break;
        }
      }
      events.forEach(listeners::happened);
    }
    if (report != null) {
      listeners.finished(report);
    }
    if (events.stream().anyMatch(event -> event.type() == Event.Type.DRAINED)) {
      listeners.drained(target);
    }
    listeners.changed();
    return events;
  }

  private boolean commit(
      Stored before,
      Input input,
      Step step,
      List<Event> events,
      Report.@Nullable Finished report,
      QueueContext context) {
    Outbox outbox = store.outbox();
    Consumer<Handle> alongside =
        transaction -> {
          step.cancellations().forEach(job -> outbox.add(transaction, new Cancel(job)));
          step.jobs().forEach(job -> outbox.add(transaction, job));
          for (Event event : events) {
            outbox.add(transaction, event);
            store.history().add(transaction, event);
          }
          new BuildRecorder(store.builds(), step, context.now()).record(transaction, input);
          if (report != null) {
            new BuildLogRecorder(store.history(), before.state(), context)
                .file(transaction, report);
          }
        };
    Durability durability = sends(step) ? Durability.SYNCED : Durability.LAZY;
    boolean committed = store.queues().replace(before, step.state(), durability, alongside);
    if (committed) {
      step.notes().forEach(note -> LOG.info("{}: {}", step.state().target(), note));
    }
    if (committed && sends(step)) {
      outbox.signal();
    }
    return committed;
  }

  private static boolean sends(Step step) {
    return !(step.jobs().isEmpty() && step.cancellations().isEmpty() && step.events().isEmpty());
  }

  private Object lock(Target target) {
    return locks.computeIfAbsent(target.name(), name -> new Object());
  }
}
