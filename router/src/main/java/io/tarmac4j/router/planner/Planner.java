package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Gives each free slot to the build with the highest expected value, given those already running.
 * Batching, stacking and bisection all follow from that one measure.
 */
public final class Planner {
  /** A build worth less than this is not started, even in an idle slot. */
  private static final double WORTH_STARTING = 0.25;

  /** A build worth less than this, for the time it still needs, is cancelled. */
  private static final double WORTH_KEEPING = 0.15;

  /** A running build is replaced by one that is worth this many times more in the same time. */
  private static final double WORTH_SWAPPING = 1.3;

  /** The first change is built alone once it is in this many failures, whatever the estimates. */
  private static final int MOST_FAILURES = 12;

  /** A build, and its value in changes landed. */
  public record Choice(List<Integer> build, double worth) {}

  /**
   * For a queue that competes with others for each slot.
   *
   * @param cancel as in {@link Plan}
   * @param best the build to start if it gets one more slot
   */
  public record Advice(List<Integer> cancel, Optional<Choice> best) {}

  private final Backlog backlog;
  private final FailureModel model;
  private final Forecast forecast;
  private final List<List<Integer>> underWay = new ArrayList<>();
  private final List<Backlog.Build> kept = new ArrayList<>();

  private Planner(Backlog backlog, FailureModel model) {
    this.backlog = backlog;
    this.model = model;
    forecast = new Forecast(backlog, model);
  }

  /** The same backlog always gives the same plan. */
  public static Plan plan(Backlog backlog) {
    var planner = new Planner(backlog, new FailureModel(backlog));
    planner.review();
    planner.fill();
    return planner.swapped().orElse(planner).changes();
  }

  /** The first step of {@link #plan}, with its value. */
  public static Advice advise(Backlog backlog) {
    var planner = new Planner(backlog, new FailureModel(backlog));
    planner.review();
    var best = planner.best().or(() -> planner.lastResort().map(it -> new Choice(it, 1)));
    return new Advice(planner.changes().cancel(), best);
  }

  /** A build that would only be started again is left running. */
  private Plan changes() {
    var start = new ArrayList<>(kept);
    var cancel = new ArrayList<Integer>();
    for (int place = 0; place < backlog.builds().size(); place++) {
      var build = backlog.builds().get(place);
      if (!start.remove(build) && !(build.current() && start.remove(fresh(build.changes())))) {
        cancel.add(place);
      }
    }
    return new Plan(cancel, start.stream().map(Backlog.Build::changes).toList());
  }

  private void review() {
    for (var build : backlog.builds()) {
      if (build.passed() || mustBuildAlone(build.changes()) || pace(build) > WORTH_KEEPING) {
        add(build);
      }
    }
  }

  /** A build's value divided by its remaining time. */
  private double pace(Backlog.Build build) {
    return forecast.worth(build.changes(), build.current()) / build.remaining();
  }

  private void fill() {
    while (!isFull()) {
      var next = refreshPending().or(() -> best().map(Choice::build)).or(this::lastResort);
      if (next.isEmpty()) {
        break;
      }
      add(fresh(next.get()));
    }
  }

  /** The plan with its least valuable build replaced, if that is better. */
  private Optional<Planner> swapped() {
    if (!backlog.restarts() || !isFull()) {
      return Optional.empty();
    }
    var replay = new Planner(backlog, model);
    Backlog.Build weakest = null;
    double least = Double.MAX_VALUE;
    for (var build : kept) {
      double pace = replay.pace(build);
      if (pace < least && !build.passed() && !mustBuildAlone(build.changes())) {
        least = pace;
        weakest = build;
      }
      replay.add(build);
    }
    if (weakest == null) {
      return Optional.empty();
    }
    var rest = new Planner(backlog, model);
    kept.stream().filter(Predicate.not(weakest::equals)).forEach(rest::add);
    var choice = rest.best().orElse(null);
    if (choice == null || choice.worth() <= WORTH_SWAPPING * least) {
      return Optional.empty();
    }
    rest.add(fresh(choice.build()));
    return Optional.of(rest);
  }

  private Optional<Choice> best() {
    Choice best = null;
    for (var build : new CandidateBuilds(backlog, model, underWay).list(forecast)) {
      double worth = forecast.worth(build, true);
      if (worth > (best == null ? WORTH_STARTING : best.worth())) {
        best = new Choice(build, worth);
      }
    }
    return Optional.ofNullable(best);
  }

  /** Building a change alone at the head of the queue always gives a verdict, so none starves. */
  private Optional<List<Integer>> refreshPending() {
    return nextUnsettled().filter(this::mustBuildAlone).map(this::alone);
  }

  private Optional<List<Integer>> lastResort() {
    return underWay.isEmpty() ? nextUnsettled().map(this::alone) : Optional.empty();
  }

  /** The first change that is not landing, and has not been built alone. */
  private Optional<Integer> nextUnsettled() {
    return IntStream.range(0, backlog.changes().size())
        .boxed()
        .filter(change -> !backlog.landing().contains(change))
        .filter(change -> !underWay.contains(alone(change)))
        .filter(c -> !backlog.failures().contains(new Backlog.Failure(alone(c), true)))
        .findFirst()
        .filter(this::needsNothingUnlanded);
  }

  private boolean needsNothingUnlanded(int change) {
    int prerequisite = backlog.changes().get(change).prerequisite();
    return prerequisite == Backlog.NONE || backlog.landing().contains(prerequisite);
  }

  private boolean mustBuildAlone(int place) {
    var change = backlog.changes().get(place);
    return change.overdue()
        || (place == Stacks.head(backlog) && (change.alone() || keepsFailing(place)));
  }

  private boolean keepsFailing(int change) {
    return backlog.failures().stream().filter(it -> it.changes().contains(change)).count()
        >= MOST_FAILURES;
  }

  private boolean mustBuildAlone(List<Integer> build) {
    int last = build.get(build.size() - 1);
    return build.equals(alone(last)) && mustBuildAlone(last);
  }

  private List<Integer> alone(int change) {
    return Stacks.stack(backlog.landing(), List.of(change));
  }

  private boolean isFull() {
    return kept.stream().filter(build -> !build.passed()).count() >= backlog.slots();
  }

  private void add(Backlog.Build build) {
    forecast.add(build.changes(), build.current(), build.passed());
    underWay.add(build.changes());
    kept.add(build);
  }

  private static Backlog.Build fresh(List<Integer> changes) {
    return new Backlog.Build(changes, true, false, 1);
  }
}
