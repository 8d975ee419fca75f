package io.tarmac4j.router.queue.state;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A target's latest results by their inputs, and the flakes found by comparing them.
 *
 * @param passed the ids of the inputs that passed last
 * @param failed the latest failures that no pass has contradicted
 * @param tests the flaky tests, the one seen last at the end
 */
public record FlakeHistory(
    FlakeRate rate, List<String> passed, List<FailedRun> failed, List<FlakyTest> tests) {
  public static final FlakeHistory NONE =
      new FlakeHistory(FlakeRate.UNKNOWN, List.of(), List.of(), List.of());

  private static final int RESULTS_KEPT = 32;
  private static final int TESTS_KEPT = 50;
  private static final Duration LISTED_FOR = Duration.ofDays(30);

  /** A build that failed, with the names of the tests that its reports gave. */
  public record FailedRun(
      String inputs, @Nullable String check, List<String> tests, boolean isPrivate) {}

  public FlakeHistory with(FlakeRate next) {
    return new FlakeHistory(next, passed, failed, tests);
  }

  /** {@code clearsSuspects} says that it passed with all the proposals of a build that failed. */
  public FlakeHistory afterPass(List<String> inputs, boolean clearsSuspects, Instant now) {
    var flakes = failed.stream().filter(run -> inputs.contains(run.inputs())).toList();
    var listed = tests;
    for (FailedRun flake : flakes) {
      listed = listing(listed, flake, now);
    }
    var passes = passed;
    for (String id : inputs) {
      passes = passes.contains(id) ? passes : BoundedList.add(passes, id, RESULTS_KEPT);
    }
    return new FlakeHistory(
        rate.after(clearsSuspects || !flakes.isEmpty()),
        passes,
        failed.stream().filter(run -> !flakes.contains(run)).toList(),
        listed);
  }

  public FlakeHistory afterFailure(FailedRun run, Instant now) {
    return passed.contains(run.inputs())
        ? new FlakeHistory(rate.after(true), passed, failed, listing(tests, run, now))
        : new FlakeHistory(rate, passed, BoundedList.add(failed, run, RESULTS_KEPT), tests);
  }

  /** The tests that have flaked lately, the most frequent first. */
  public List<FlakyTest> recentTests(Instant now) {
    return tests.stream()
        .filter(test -> test.lastSeen().plus(LISTED_FOR).isAfter(now))
        .sorted(Comparator.comparingInt(FlakyTest::count).reversed().thenComparing(FlakyTest::name))
        .toList();
  }

  private static List<FlakyTest> listing(List<FlakyTest> tests, FailedRun run, Instant now) {
    var listed = tests;
    for (String name : run.tests()) {
      var old =
          listed.stream()
              .filter(it -> it.name().equals(name) && Objects.equals(it.check(), run.check()))
              .findAny();
      int count = old.map(FlakyTest::count).orElse(0) + 1;
      boolean isPrivate = run.isPrivate() && old.map(FlakyTest::isPrivate).orElse(true);
      var others = new ArrayList<>(listed);
      old.ifPresent(others::remove);
      listed =
          BoundedList.add(
              others, new FlakyTest(name, run.check(), count, now, isPrivate), TESTS_KEPT);
    }
    return listed;
  }
}
