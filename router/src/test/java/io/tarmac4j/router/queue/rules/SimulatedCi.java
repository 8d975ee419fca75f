package io.tarmac4j.router.queue.rules;

import io.tarmac4j.model.CommitCheck;
import io.tarmac4j.model.CommitCheck.State;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.model.messages.PassedBuild;
import io.tarmac4j.router.queue.state.ActiveJob;
import io.tarmac4j.router.simulator.Rig;
import io.tarmac4j.router.simulator.Work;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/** An outside CI for a {@link Rig}: it withholds each build's verdict until its checks are read. */
final class SimulatedCi {
  static final CiPolicy POLICY = new CiPolicy(List.of("test", "lint/*"), Duration.ofMinutes(3));

  private record Run(Work work, Outcome verdict, String base) {}

  private final Rig rig;
  private final Map<String, Run> runs = new HashMap<>();
  private String landedTree = "";
  private String landedCommit = "";

  SimulatedCi(Rig rig) {
    this.rig = rig;
  }

  /** What a merger reports for a job whose commands would have ended so. */
  Outcome stage(Work work, Outcome outcome) {
    if (work.isLanding() && outcome instanceof Outcome.Landed landed) {
      landedTree = rig.project.tree();
      landedCommit = landed.landings().get(landed.landings().size() - 1).commit();
    }
    Outcome.Passed passed;
    if (rig.policy.ci().checks().isEmpty()) {
      return outcome;
    } else if (outcome instanceof Outcome.Passed it) {
      passed = it;
    } else if (outcome instanceof Outcome.Failed it) {
      var pass = new PassedBuild(it.stack().trunk(), it.stack().tree(), "", Map.of());
      passed = new Outcome.Passed(it.stack(), pass);
    } else {
      return outcome;
    }
    String id = work.job().id();
    runs.put(id, new Run(work, outcome, passed.stack().trunk()));
    return new Outcome.Staged(passed, "refs/heads/tarmac/" + id, "commit-" + id);
  }

  /** The ids of the jobs that the queue is waiting for. */
  List<String> waiting() {
    return rig.state.jobs().stream().filter(ActiveJob::awaitsCi).map(ActiveJob::id).toList();
  }

  /** The job's true verdict as a reading of the forge. The witness is told of it first. */
  Input.ChecksRead verdict(String job, BiConsumer<Work, Outcome> witness) {
    Run run = runs.get(job);
    witness.accept(run.work, run.verdict);
    return reading(job, run.verdict instanceof Outcome.Passed ? State.SUCCESS : State.FAILURE);
  }

  /** Something that must decide nothing, though time-outs may follow from it. */
  Input noise(String job, SplittableRandom random) {
    var stranger =
        new CommitCheck("test", random.nextBoolean() ? State.SUCCESS : State.FAILURE, null);
    return switch (random.nextInt(5)) {
      case 0 -> reading(job, State.PENDING);
      case 1 -> reading(job, State.CANCELLED);
      case 2 -> new Input.ChecksRead(job, List.of(), null, "the forge is down");
      case 3 -> new Input.CheckPosted(job, "another-commit", stranger);
      default -> new Input.ChecksRead(job, List.of(check("lint/c", State.SUCCESS)), null, null);
    };
  }

  Input.ChecksRead reading(String job, State state) {
    String tree = rig.project.tree();
    boolean byBot = !runs.get(job).base.equals(tree) && tree.equals(landedTree);
    return new Input.ChecksRead(
        job, List.of(check("test", state)), byBot ? landedCommit : tree, null);
  }

  static CommitCheck check(String name, State state) {
    return new CommitCheck(name, state, "https://ci.example.org/" + name);
  }
}
