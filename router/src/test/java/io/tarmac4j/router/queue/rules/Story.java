package io.tarmac4j.router.queue.rules;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Json;
import io.tarmac4j.router.queue.state.QueueState;
import io.tarmac4j.router.simulator.Branch;
import io.tarmac4j.router.simulator.Project;
import io.tarmac4j.router.simulator.Rig;
import io.tarmac4j.router.simulator.Work;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A queue whose builds end when the test says so. A build is named by its proposals, as in "a b c".
 * The state goes through JSON after each thing that happens, as it does when a router restarts.
 */
abstract class Story {
  static final int AUTO = Integer.MAX_VALUE;

  final Rig rig = new Rig(Policies.of(1, 1, 0, false, StopCondition.NEVER), 4, this::observe);
  final Project project = rig.project;
  final List<Event> events = new ArrayList<>();

  /** Every build that was started, without what trunk held by then. */
  final List<String> built = new ArrayList<>();

  boolean pushesWait;
  boolean notifierIsDown;

  void configure(int batchSize, int parallelBuilds) {
    configure(Policies.of(batchSize, parallelBuilds, 0, false, StopCondition.NEVER));
  }

  void configure(Policy policy) {
    rig.policy = policy;
  }

  /** On the forge only: the queue hears of it at the next poll. */
  Branch approve(String name) {
    rig.now = rig.now.plusSeconds(1);
    return project.propose(name).approve(rig.now);
  }

  void approveAll(String names) {
    List.of(names.split(" ")).forEach(this::approve);
  }

  Branch branch(String name) {
    return project.branch(name);
  }

  void poll() {
    rig.now = rig.now.plusSeconds(1);
    tell(new Input.Polled(rig.now, project.approved()));
  }

  /** As {@code !land} does. */
  void land(String name, int priority) {
    tell(new Input.Approved(project.candidate(approve(name)), priority, "grace"));
  }

  void tell(Input input) {
    rig.tell(input);
    settle();
  }

  void pass(Duration time) {
    rig.now = rig.now.plus(time);
    tell(new Input.Tick());
  }

  void finish(String build) {
    finish(job(build));
  }

  void finish(Work work) {
    rig.now = rig.now.plusSeconds(1);
    rig.end(work, work.end(), Duration.ofSeconds(1));
    settle();
  }

  /** Ends jobs, the oldest first, until there are none. */
  void drain() {
    for (int ended = 0; !rig.jobs.isEmpty(); ended++) {
      assertThat(ended).as("jobs ended without draining").isLessThan(500);
      finish(rig.jobs.get(0));
    }
  }

  Work job(String build) {
    return rig.jobs.stream()
        .filter(work -> name(work).equals(build))
        .findFirst()
        .orElseThrow(() -> new AssertionError(build + " is not among " + running()));
  }

  List<String> running() {
    return rig.jobs.stream().map(Story::name).toList();
  }

  List<Event> events(Event.Type type) {
    return events.stream().filter(event -> event.type() == type).toList();
  }

  List<String> rejected() {
    return events(Event.Type.REJECTED).stream().map(Event::proposal).toList();
  }

  List<String> comments() {
    return events.stream().map(Event::comment).filter(Objects::nonNull).toList();
  }

  /** What {@code !status} says of a queued proposal. */
  String why(String name) {
    return rig.view().entries().stream()
        .filter(entry -> entry.candidate().change().proposal().equals(name))
        .findFirst()
        .orElseThrow()
        .why();
  }

  private void settle() {
    while (true) {
      var next =
          rig.jobs.stream()
              .filter(work -> work.isLanding() ? !pushesWait : !work.hasBegun())
              .findFirst();
      if (next.isEmpty()) {
        break;
      } else if (next.get().isLanding()) {
        rig.end(next.get(), next.get().end(), Duration.ZERO);
      } else {
        var merged = next.get().proposals().stream().filter(it -> !project.holds(branch(it)));
        built.add(next.get().changes().isEmpty() ? "trunk" : merged.collect(joining(" ")));
        rig.begin(next.get(), false);
      }
    }
    var restored = Json.read(Json.write(rig.state), QueueState.class);
    assertThat(restored).isEqualTo(rig.state);
    rig.state = restored;
  }

  private void observe(Step step) {
    events.addAll(step.events());
    if (!notifierIsDown) {
      step.events().forEach(rig::react);
    }
  }

  private static String name(Work work) {
    var kind = work.isLanding() ? "push " : work.job() instanceof Job.Try ? "try " : "";
    return work.changes().isEmpty() ? "trunk" : kind + String.join(" ", work.proposals());
  }
}
