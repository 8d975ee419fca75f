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

/** Every target's queue: each input is applied, and all that follows is stored at one stroke. */
public final class QueueDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(QueueDispatcher.class);

  private final Store store;
  private final MergerRegistry mergers;
  private final Function<Target, Policy> policies;
  private volatile UnaryOperator<Event> linked = UnaryOperator.identity();
  private final Listeners listeners;
  private final Map<String, Object> turns = new ConcurrentHashMap<>();

  public QueueDispatcher(
      Store store, MergerRegistry mergers, Function<Target, Policy> policies, Listeners listeners) {
    this.store = store;
    this.mergers = mergers;
    this.policies = policies;

    this.listeners = listeners;
  }

  public void linkEventsBy(UnaryOperator<Event> addLink) {
    linked = addLink;
  }

  /** Applies an input, and returns the events that followed. */
  public List<Event> tell(Target target, Input input) {
    return tell(target, input, null);
  }

  /** Applies the end of a job, and stores its log. */
  public void finish(Target target, Report.Finished report) {
    var input =
        new Input.Finished(report.job(), report.outcome(), Duration.ofMillis(report.millis()));
    tell(target, input, report);
  }

  /** Tells each queue that time has passed. One that fails does not keep the news from the rest. */
  public void tick(Collection<Target> targets) {
    for (Target target : targets) {
      try {
        tell(target, new Input.Tick());
      } catch (StoreException e) {
        throw e;
      } catch (UnreadableQueueException e) {
        // The store has logged it, and the status shows it.
      } catch (RuntimeException e) {
        LOG.error("The queue of {} is stuck: {}", target, ErrorMessages.describe(e));
      }
    }
  }

  /** The queue now. Listeners have heard of every event that it reflects. */
  public QueueView view(Target target) {
    QueueState state;
    synchronized (turn(target)) {
      try {
        state = store.queues().load(target.name()).state();
      } catch (UnreadableQueueException e) {
        return QueueView.stopped(target.name(), ErrorMessages.describe(e));
      }
    }
    return QueueView.of(state, mergers.roll().situation(policies.apply(target)));
  }

  /** Changes whenever the queue does. */
  public long revision(Target target) {
    try {
      return store.queues().load(target.name()).revision();
    } catch (UnreadableQueueException e) {
      return -1;
    }
  }

  private List<Event> tell(Target target, Input input, Report.@Nullable Finished report) {
    List<Event> events;
    synchronized (turn(target)) {
      while (true) {
        Stored before = store.queues().load(target.name());
        QueueContext situation = mergers.roll().situation(policies.apply(target));
        Step step = MergeQueue.apply(before.state(), input, situation);
        if (!sends(step) && step.state().equals(before.state())) {
          return List.of();
        }
        events = step.events().stream().map(linked).toList();
        BuildLogRecorder logs = new BuildLogRecorder(store.history(), before.state(), situation);
        Consumer<Handle> log =
            transaction -> Optional.ofNullable(report).ifPresent(it -> logs.file(transaction, it));
        if (commit(before, step, events, log)) {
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

  private boolean commit(Stored before, Step step, List<Event> events, Consumer<Handle> log) {
    Outbox outbox = store.outbox();
    Consumer<Handle> alongside =
        transaction -> {
          step.cancellations().forEach(job -> outbox.add(transaction, new Cancel(job)));
          step.jobs().forEach(job -> outbox.add(transaction, job));
          for (Event event : events) {
            outbox.add(transaction, event);
            store.history().add(transaction, event);
          }
          log.accept(transaction);
        };
    Durability durability = sends(step) ? Durability.SYNCED : Durability.LAZY;
    boolean committed = store.queues().replace(before, step.state(), durability, alongside);
    if (committed && sends(step)) {
      outbox.ring();
    }
    return committed;
  }

  private static boolean sends(Step step) {
    return !(step.jobs().isEmpty() && step.cancellations().isEmpty() && step.events().isEmpty());
  }

  private Object turn(Target target) {
    return turns.computeIfAbsent(target.name(), name -> new Object());
  }
}
