package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Change;
import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Job;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.simulator.Branch;
import io.tarmac4j.router.simulator.Branch.Trait;
import io.tarmac4j.router.simulator.Rig;
import io.tarmac4j.router.simulator.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Knows the truth about a project, and holds each step of its queue to the five promises. */
final class Referee {
  private record Passed(List<Change> changes, String tree) {}

  private final Rig rig;
  private final SetbackReferee setbacks;
  private final List<Passed> passed = new ArrayList<>();
  private final Map<String, Outcome> outcomes = new HashMap<>();
  private final Set<String> trunkTrees = new HashSet<>();
  private final Set<String> passedInputs = new HashSet<>();
  private final Set<String> flaky = new HashSet<>();
  private final Set<String> ids = new HashSet<>();
  private final Set<String> announced = new HashSet<>();
  private final Set<Change> ended = new HashSet<>();

  Referee(Rig rig) {
    this.rig = rig;
    setbacks = new SetbackReferee(rig);
  }

  void trunkMayHaveMoved() {
    trunkTrees.add(rig.project.tree());
    rig.project
        .checks
        .names()
        .forEach(it -> trunkTrees.add(rig.project.checks.inputId(it, List.of())));
  }

  void flaked(Work work) {
    flaky.add(work.job().id());
  }

  void jobEnded(Work work, Outcome outcome) {
    outcomes.put(work.job().id(), outcome instanceof Outcome.Stale it ? it.failure() : outcome);
    if (work.job() instanceof Job.Build && outcome instanceof Outcome.Passed it) {
      passed.add(new Passed(work.changes(), it.stack().tree()));
      passedInputs.addAll(work.ran());
    }
  }

  /** A lander has asked for this approval, which lifts an earlier verdict on it. */
  void retried(Change change) {
    ended.remove(change);
  }

  void check(Step step) {
    for (var event : step.events()) {
      assertThat(ids.add(event.id())).as("a new id for %s", event).isTrue();
      check(event);
    }
    for (var job : step.jobs()) {
      assertThat(ids.add(job.id())).as("a new id for %s", job).isTrue();
      if (job instanceof Job.Land land) {
        check(land);
      }
    }
    nothingWaitsSilently();
    setbacks.check(step);
  }

  private void check(Job.Land land) {
    if (land.pass() != null && land.pass().inputs() != null) {
      assertThat(passedInputs)
          .as("only inputs that passed are pushed")
          .containsAll(land.pass().inputs());
    } else {
      assertThat(passed)
          .as("only a tree that passed, with these very approvals, is pushed: %s", land)
          .anyMatch(
              it -> it.tree().equals(land.tree()) && it.changes().containsAll(land.changes()));
    }
    var beneath = new ArrayList<Branch>();
    for (var change : land.changes()) {
      assertThat(ended).as("nothing rejected or cancelled is pushed").doesNotContain(change);
      var branch = rig.project.branch(change.proposal());
      var earlier = branch.prerequisite();
      assertThat(earlier == null || rig.project.holds(earlier) || beneath.contains(earlier))
          .as("%s follows its prerequisite", branch)
          .isTrue();
      beneath.add(branch);
    }
  }

  private void check(Event event) {
    if (event.type() == Event.Type.LANDED) {
      assertThat(rig.project.landed()).contains(event.proposal());
      if (event.landing().byBot()) {
        assertThat(announced.add(event.proposal())).as("lands once: %s", event).isTrue();
      }
    } else if (event.type() == Event.Type.REJECTED) {
      assertThat(ended.add(event.change())).as("is rejected once: %s", event).isTrue();
      assertThat(isToBlame(event)).as("is to blame: %s", event).isTrue();
    } else if (event.type() == Event.Type.CANCELLED && event.summary().startsWith("cancelled")) {
      ended.add(event.change());
    }
  }

  private boolean isToBlame(Event event) {
    var branch = rig.project.branch(event.proposal());
    if (!(outcomes.get(event.job()) instanceof Outcome.Failed failed)) {
      return branch.is(Trait.OUTVOTED) || rig.project.conflictsWithTrunk(branch);
    }
    var layers = failed.stack().layers();
    int top = layers.size() - 1;
    var under = top == 0 ? failed.stack().trunkTree() : layers.get(top - 1).tree();
    var report = failed.stack().checks();
    if (report != null) {
      under = report.inputs().get(top);
      assertThat(report.inputs().get(top + 1))
          .as("it touches the check that failed")
          .isNotEqualTo(under);
    }
    return layers.get(top).proposal().equals(branch.name())
        && trunkTrees.contains(under)
        && (!rig.policy.holdWhenTrunkFails()
            || rig.project.mayFail(branch)
            || flaky.contains(event.job()));
  }

  private void nothingWaitsSilently() {
    var view = rig.view();
    assertThat(view.entries()).hasSameSizeAs(rig.state.entries());
    assertThat(view.entries()).noneMatch(it -> it.why().isBlank() || it.why().contains("null"));
    assertThat(view.drained() || view.outage() || !view.builds().isEmpty())
        .as("with work to do, a job is out")
        .isTrue();
    assertThat(view.builds().stream().filter(it -> it.kind().equals("build")))
        .hasSizeLessThanOrEqualTo(rig.policy.parallelBuilds());
  }

  /** Once the faults have ceased and the queue has drained. */
  void checkEnd() {
    for (var branch : rig.project.branches()) {
      if (rig.project.holds(branch)) {
        assertThat(announced.contains(branch.name()))
            .as("the landing of %s is announced", branch)
            .isEqualTo(rig.project.landedByBot(branch));
      } else if (branch.status() == Status.APPROVED && !ended.contains(branch.change())) {
        var earlier = branch.prerequisite();
        assertThat(earlier != null && earlier.status() != Status.MERGED)
            .as("%s has a reason to be still waiting", branch)
            .isTrue();
      }
    }
  }
}
