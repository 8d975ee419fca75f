package io.tarmac4j.router.simulator;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.Report;
import io.tarmac4j.router.queue.rules.Input;
import io.tarmac4j.router.queue.rules.MergeQueue;
import io.tarmac4j.router.queue.rules.Policy;
import io.tarmac4j.router.queue.rules.QueueContext;
import io.tarmac4j.router.queue.rules.Step;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.queue.view.QueueView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The shipped queue function, wired to a {@link Project}, one merger and a clock. */
public final class Rig {
  public static final Instant START = Instant.parse("2026-01-05T12:00:00Z");

  public final Project project = new Project();

  /** The jobs that have been sent, and have neither ended nor been cancelled; oldest first. */
  public final List<Work> jobs = new ArrayList<>();

  public QueueState state = QueueState.empty("git:gadget", "e");
  public Instant now = START;
  public Policy policy;
  public int slots;

  private final Consumer<Step> observer;

  /** The observer sees each step before its cancellations take their jobs away. */
  public Rig(Policy policy, int slots, Consumer<Step> observer) {
    this.policy = policy;
    this.slots = slots;
    this.observer = observer;
  }

  public Step tell(Input input) {
    var step = MergeQueue.apply(state, input, context());
    state = step.state();
    observer.accept(step);
    jobs.removeIf(work -> step.cancellations().contains(work.job().id()));
    step.jobs().forEach(job -> jobs.add(new Work(project, job)));
    return step;
  }

  public void poll() {
    tell(new Input.Polled(now, project.approved()));
  }

  public void begin(Work work, boolean flakes) {
    work.begin(flakes);
    if (!work.isLanding()) {
      tell(new Input.Started(work.job().id(), "merger"));
    }
  }

  public void end(Work work, Outcome outcome, Duration took) {
    jobs.remove(work);
    tell(new Input.Finished(work.job().id(), outcome, took));
  }

  /** Does what the notifier does to the forge. */
  public void react(Event event) {
    if (event.type() == Event.Type.LANDED) {
      project.branch(event.proposal()).set(Status.MERGED);
    } else if (event.type() == Event.Type.REJECTED
        && project.branch(event.proposal()).standsAt(event.change())) {
      project.branch(event.proposal()).set(Status.NEEDS_REVIEW);
    }
  }

  public QueueView view() {
    return QueueView.of(state, context());
  }

  public QueueContext context() {
    var running = jobs.stream().filter(Work::hasBegun).map(work -> work.job().id()).toList();
    var heard = new QueueContext.LastHeartbeat(new Report.Heartbeat("merger", slots, running), now);
    return new QueueContext(now, policy, List.of(heard), START.minusSeconds(3600));
  }
}
