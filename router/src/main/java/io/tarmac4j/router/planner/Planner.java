package io.tarmac4j.router.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Gives each free slot to the build that is expected to do most, given those already running. One
 * measure of worth yields batching, stacking, bisection and hedging, each where it pays.
 */
public final class Planner {
  /** A build worth less than this is not started, even in an idle slot. */
  private static final double WORTH_STARTING = 0.25;

  /** A build worth less than this, for the time it still needs, is cancelled. */
  private static final double WORTH_KEEPING = 0.15;

  private final Backlog backlog;
  private final Odds odds;
  private final Forecast forecast;
  private final List<List<Integer>> underWay = new ArrayList<>();
  private int running;

  private Planner(Backlog backlog) {
    this.backlog = backlog;
    odds = new Odds(backlog);
    forecast = new Forecast(backlog, odds);
  }

  /** The same backlog always gives the same plan. */
  public static Plan plan(Backlog backlog) {
    var planner = new Planner(backlog);
    var cancel = planner.review();
    var start = planner.fill();
    // A build that would only be started again is better left running.
    cancel.removeIf(
        place -> {
          var build = backlog.builds().get(place);
          return build.current() && start.remove(build.changes());
        });
    return new Plan(cancel, start);
  }

  private List<Integer> review() {
    var cancel = new ArrayList<Integer>();
    for (int place = 0; place < backlog.builds().size(); place++) {
      var build = backlog.builds().get(place);
      if (build.passed() || isOwed(build.changes()) || earnsItsSlot(build)) {
        add(build.changes(), build.current(), build.passed());
      } else {
        cancel.add(place);
      }
    }
    return cancel;
  }

  private boolean earnsItsSlot(Backlog.Build build) {
    return forecast.worth(build.changes(), build.current()) > WORTH_KEEPING * build.remaining();
  }

  private List<List<Integer>> fill() {
    var start = new ArrayList<List<Integer>>();
    while (running < backlog.slots()) {
      var next = owed().or(this::best).or(this::lastResort);
      if (next.isEmpty()) {
        break;
      }
      start.add(next.get());
      add(next.get(), true, false);
    }
    return start;
  }

  private Optional<List<Integer>> best() {
    List<Integer> best = null;
    double most = WORTH_STARTING;
    for (var build : Options.of(backlog, odds, forecast, underWay)) {
      double worth = forecast.worth(build, true);
      if (worth > most) {
        most = worth;
        best = build;
      }
    }
    return Optional.ofNullable(best);
  }

  /** A change built alone at the head of the queue is always settled, so nobody starves. */
  private Optional<List<Integer>> owed() {
    return nextUnsettled().filter(this::isOwed).map(this::alone);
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

  private boolean isOwed(int place) {
    var change = backlog.changes().get(place);
    return change.overdue() || (change.alone() && place == Stacks.head(backlog));
  }

  private boolean isOwed(List<Integer> build) {
    int last = build.get(build.size() - 1);
    return build.equals(alone(last)) && isOwed(last);
  }

  private List<Integer> alone(int change) {
    return Stacks.stack(backlog.landing(), List.of(change));
  }

  private void add(List<Integer> build, boolean current, boolean passed) {
    forecast.add(build, current, passed);
    underWay.add(build);
    running += passed ? 0 : 1;
  }
}
