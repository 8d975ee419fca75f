package io.tarmac4j.router.queue.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarmac4j.model.Status;
import io.tarmac4j.model.messages.Event;
import io.tarmac4j.model.messages.Outcome;
import io.tarmac4j.router.simulator.Branch;
import io.tarmac4j.router.simulator.Branch.Trait;
import io.tarmac4j.router.simulator.Project;
import io.tarmac4j.router.simulator.Rig;
import io.tarmac4j.router.simulator.Work;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** One seed's worth of random people, mergers and faults around a queue, and then a calm. */
final class Mayhem {
  private static final List<Trait> PASSING_TROUBLES =
      List.of(Trait.BREAKS_SETUP, Trait.DECLINED, Trait.UNREACHABLE, Trait.NO_MESSAGE);

  private final SplittableRandom random;
  private final Rig rig;
  private final Project project;
  private final Referee referee;
  private final SimulatedCi ci;
  private final List<String> log = new ArrayList<>();

  /** Messages on their way, which arrive in any order and may arrive again. */
  private final List<Input> mail = new ArrayList<>();

  /** Jobs on mergers that froze, or that missed a cancellation. */
  private final List<Work> strays = new ArrayList<>();

  private final Deque<Event> unnotified = new ArrayDeque<>();

  /** How often, out of one, a merger or the remote is at fault. */
  private final double faults;

  Mayhem(long seed) {
    random = new SplittableRandom(seed);
    int batchSize = pick(List.of(1, 1, 3, Story.AUTO, Story.AUTO)).orElseThrow();
    int parallel = pick(List.of(1, 2, 4)).orElseThrow();
    var run = chance(0.25) ? new StopCondition(true, chance(0.3), null) : StopCondition.NEVER;
    var policy =
        Policies.of(
            batchSize,
            parallel,
            random.nextInt(2),
            chance(0.5),
            run,
            seed % 3 == 2 ? SimulatedCi.POLICY : CiPolicy.NONE);
    faults = pick(List.of(0.0, 0.3, 1.0)).orElseThrow();
    rig = new Rig(policy, parallel, this::observe);
    project = rig.project;
    referee = new Referee(rig);
    ci = new SimulatedCi(rig);
    log.add(policy.toString());
  }

  Mayhem withChecks() {
    project.checks.define(List.of("a", "b", "c", "d"));
    return this;
  }

  /** Returns how many proposals landed. */
  int run(int moves) {
    try {
      for (int move = 0; move < moves; move++) {
        referee.trunkMayHaveMoved();
        rig.now = rig.now.plusSeconds(1 + random.nextInt(3));
        move(random.nextInt(100));
      }
      calm();
      referee.checkEnd();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(e + "\n" + String.join("\n", log) + "\n" + rig.state, e);
    }
    return project.landed().size();
  }

  private void move(int roll) {
    if (roll < 10) {
      propose();
    } else if (roll < 45) {
      pick(rig.jobs).ifPresent(this::work);
      pick(ci.waiting())
          .ifPresent(
              job ->
                  mail.add(
                      chance(0.6) ? ci.verdict(job, referee::jobEnded) : ci.noise(job, random)));
    } else if (roll < 75) {
      pick(mail).ifPresent(this::deliver);
    } else if (roll < 80) {
      mail.add(new Input.Polled(rig.now, project.approved()));
    } else if (roll < 86) {
      notifyForge();
    } else if (roll < 87 && rig.view().drained()) {
      startRun();
    } else if (roll < 89) {
      rig.now = rig.now.plusSeconds(random.nextInt(100));
      tell(new Input.Tick());
    } else if (roll < 94) {
      pick(project.branches()).filter(it -> it.status() != Status.MERGED).ifPresent(this::meddle);
    } else if (chance(faults)) {
      fault(random.nextInt(12));
    }
  }

  private void propose() {
    var other = pick(project.branches().stream().filter(it -> !project.holds(it)).toList());
    var branch = project.propose("p" + project.branches().size()).approve(rig.now);
    project.checks.scatter(branch, other.orElse(null), random);
    int roll = random.nextInt(30);
    if (roll < 4) {
      branch.that(Trait.FAILS);
    } else if (roll < 6) {
      branch.that(pick(PASSING_TROUBLES).orElseThrow());
    } else if (roll < 7) {
      branch.that(Trait.OUTVOTED);
    } else if (roll < 9) {
      other.ifPresent(branch::failsWith);
    } else if (roll < 11) {
      other.ifPresent(branch::conflictsWith);
    } else if (roll < 14) {
      other.ifPresent(branch::after);
    }
    if (chance(0.5)) {
      ask(branch);
    }
  }

  private void meddle(Branch branch) {
    int roll = random.nextInt(8);
    log.add("meddle " + roll + " with " + branch);
    if (roll < 2) {
      tell(new Input.Cancel(branch.name(), "grace"));
    } else if (roll < 4) {
      ask(branch.approve(rig.now));
    } else if (roll < 5) {
      tell(new Input.Try(project.candidate(branch), "ada"));
    } else if (project.holds(branch)) {
      branch.approve(rig.now);
    } else if (roll < 6) {
      branch.set(Status.NEEDS_REVIEW);
    } else if (roll < 7) {
      branch.amend(rig.now);
    } else if (project.passesWith(List.of(branch))) {
      project.mergeByHand(branch);
    }
  }

  private void fault(int roll) {
    log.add("fault " + roll);
    if (roll < 2) {
      pick(rig.jobs).filter(rig.jobs::remove).ifPresent(strays::add);
    } else if (roll < 4) {
      pick(strays).filter(strays::remove).ifPresent(this::work);
    } else if (roll < 5) {
      pick(rig.jobs).filter(rig.jobs::remove).ifPresent(it -> post(it, new Outcome.Stopped()));
    } else if (roll < 6) {
      pick(rig.jobs).ifPresent(it -> tell(new Input.Started(it.job().id(), "m" + log.size())));
    } else if (roll < 7) {
      project.pushByHand(chance(0.3));
    } else if (roll < 8) {
      project.setDown(chance(0.3));
    } else if (roll < 9) {
      rig.slots = random.nextInt(5);
    } else if (roll < 10) {
      // Its merger dies between doing the job and saying so.
      pick(rig.jobs).filter(Work::isLanding).filter(rig.jobs::remove).ifPresent(Work::end);
    } else if (roll < 11) {
      startRun();
    } else {
      tell(chance(0.3) ? new Input.Pause("grace", null) : new Input.Resume("grace"));
    }
  }

  private void work(Work work) {
    if (!work.hasBegun() && !work.isLanding()) {
      boolean flakes = chance(0.03 * faults);
      if (flakes) {
        referee.flaked(work);
      }
      rig.begin(work, flakes);
    } else {
      rig.jobs.remove(work);
      post(work, work.end());
    }
  }

  private void post(Work work, Outcome ended) {
    Outcome outcome = ci.stage(work, ended);
    log.add("  " + work.job().id() + " ends " + outcome.getClass().getSimpleName());
    referee.trunkMayHaveMoved();
    referee.jobEnded(work, outcome);
    var took = Duration.ofSeconds(random.nextInt(200));
    mail.add(new Input.Finished(work.job().id(), outcome, took));
  }

  private void deliver(Input input) {
    if (chance(0.85)) {
      mail.remove(input);
    }
    tell(input);
  }

  private void ask(Branch branch) {
    referee.retried(branch.change());
    tell(new Input.Approved(project.candidate(branch), chance(0.2) ? 1 : 0, "grace"));
  }

  private void notifyForge() {
    while (!unnotified.isEmpty()) {
      rig.react(unnotified.remove());
    }
  }

  /** A single run is killed, with its merger and its messages, and the next one begins. */
  private void startRun() {
    if (rig.policy.stop().whenDrained()) {
      rig.jobs.clear();
      strays.clear();
      mail.clear();
      tell(new Input.RunStarted());
      tell(new Input.Polled(rig.now, project.approved()));
    }
  }

  private void calm() {
    log.add("calm");
    project.setDown(false);
    project.pushByHand(false);
    project.branches().forEach(branch -> PASSING_TROUBLES.forEach(branch::noLonger));
    rig.slots = 4;
    tell(new Input.Resume("grace"));
    for (int round = 0, idle = 0; idle < 3; round++) {
      assertThat(round).as("rounds without draining").isLessThan(400);
      referee.trunkMayHaveMoved();
      rig.now = rig.now.plusSeconds(2);
      pick(rig.jobs).ifPresent(this::work);
      pick(ci.waiting()).ifPresent(job -> mail.add(ci.verdict(job, referee::jobEnded)));
      while (!mail.isEmpty()) {
        deliver(mail.get(0));
      }
      notifyForge();
      if (rig.jobs.isEmpty() && ci.waiting().isEmpty()) {
        rig.now = rig.now.plus(Duration.ofMinutes(61));
        tell(new Input.Polled(rig.now, project.approved()));
        startRun();
      }
      idle = rig.jobs.isEmpty() && rig.view().drained() ? idle + 1 : 0;
    }
  }

  private void tell(Input input) {
    log.add(input instanceof Input.Finished it ? "result " + it.job() : brief(input));
    rig.tell(input);
  }

  private void observe(Step step) {
    rig.jobs.stream()
        .filter(it -> step.cancellations().contains(it.job().id()))
        .forEach(strays::add);
    step.cancellations().forEach(job -> log.add("    cancel " + job));
    step.events().forEach(it -> log.add("    " + it.type() + " " + it.proposal()));
    step.jobs().forEach(job -> log.add("    " + brief(job)));
    unnotified.addAll(step.events());
    referee.check(step);
  }

  /** Its kind, and the ids and commits that it names. */
  private static String brief(Object message) {
    return List.of(message.toString().split("[\\[\\],= ]")).stream()
        .filter(word -> word.startsWith("e-") || word.contains("@"))
        .collect(Collectors.joining(" ", message.getClass().getSimpleName() + " ", ""));
  }

  private <T> Optional<T> pick(List<T> items) {
    return items.isEmpty()
        ? Optional.empty()
        : Optional.of(items.get(random.nextInt(items.size())));
  }

  private boolean chance(double chance) {
    return random.nextDouble() < chance;
  }
}
