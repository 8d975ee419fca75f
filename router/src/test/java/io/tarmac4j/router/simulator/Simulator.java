package io.tarmac4j.router.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The planner's benchmark. With no arguments it prints every table and draws the plot; with {@code
 * RATE BAD WORKERS}, such as {@code 6 0.05 4}, it compares the strategies on that load alone.
 */
public final class Simulator {
  private static final int CHANGES = 1000;
  private static final int SEEDS = 10;

  /** For the grid and the plot, which have many points. */
  private static final int FEWER_SEEDS = 3;

  private Simulator() {}

  public static void main(String[] args) throws IOException {
    if (List.of(args).equals(List.of("checks"))) {
      HardLoads.print();
      return;
    } else if (List.of(args).equals(List.of("flaky"))) {
      FlakyLoads.print();
      return;
    } else if (args.length > 0) {
      compare(List.of(parse(args)));
      return;
    }
    compare(Scenario.ALL);
    grid();
    HardLoads.print();
    FlakyLoads.print();
    var builds = Burst.buildsWithTwoBad(24);
    print(
        "%n24 proposals, two bad, one merger: %.1f builds on average, %d at worst, over %d placements",
        builds.getAverage(), builds.getMax(), builds.getCount());
    costs();
    plot(Path.of(System.getProperty("tarmac.checkout", "."), "docs/images/planner.svg"));
  }

  private static Scenario parse(String[] args) {
    var number = "\\d{1,4}(\\.\\d+)?";
    if (!String.join(" ", args).matches(number + " 0(\\.\\d+)? [1-9]\\d?")
        || Double.parseDouble(args[0]) == 0) {
      System.err.println(
          "usage: benchmark planner [checks | flaky | RATE BAD WORKERS], such as 6 0.05 4");
      System.exit(2);
    }
    double rate = Double.parseDouble(args[0]);
    return Scenario.steady("given", rate, Double.parseDouble(args[1]), Integer.parseInt(args[2]));
  }

  private static void compare(List<Scenario> scenarios) {
    var results = new ArrayList<Map<Strategy, Tally>>();
    scenarios.forEach(scenario -> results.add(runAll(scenario, SEEDS)));
    table("Mean wait", scenarios, results, Tally::meanWait);
    table("95th-percentile wait", scenarios, results, Tally::percentile95);
    table("Builds per proposal", scenarios, results, Tally::buildsPerProposal);
    for (int row = 0; row < scenarios.size(); row++) {
      if (scenarios.get(row).flaky() > 0) {
        var result = results.get(row);
        print(
            "%nGood changes rejected for a flaky build, of %d: %d one by one, %d by the planner",
            CHANGES * SEEDS,
            result.get(Strategy.ONE_BY_ONE).wronged(),
            result.get(Strategy.PLANNER).wronged());
      }
    }
  }

  private static void table(
      String title,
      List<Scenario> scenarios,
      List<Map<Strategy, Tally>> results,
      ToDoubleFunction<Tally> figure) {
    var labels = Stream.of(Strategy.values()).map(it -> it.label);
    heading(title + " | " + labels.collect(Collectors.joining(" | ")));
    for (int row = 0; row < scenarios.size(); row++) {
      var figures = results.get(row).values().stream().map(it -> brief(figure.applyAsDouble(it)));
      print("| %s | %s |", scenarios.get(row).name(), figures.collect(Collectors.joining(" | ")));
    }
  }

  /** Other worker counts and failure rates, each at a load in proportion to what it can bear. */
  private static void grid() {
    heading("Workers | Bad | Rate | both, best size | Tarmac4J | oracle");
    for (int workers : List.of(1, 3, 6, 12)) {
      for (double bad : List.of(0.01, 0.08, 0.30)) {
        double rate = Math.round(10 * 0.3 * workers / Math.sqrt(bad)) / 10.0;
        var scenario = Scenario.steady("grid", rate, bad, workers);
        var waits =
            Stream.of(Strategy.BOTH, Strategy.PLANNER, Strategy.ORACLE)
                .map(it -> brief(it.run(scenario, CHANGES, FEWER_SEEDS).meanWait()))
                .collect(Collectors.joining(" | "));
        print("| %d | %.0f%% | %.1f | %s |", workers, 100 * bad, rate, waits);
      }
    }
  }

  private static void costs() {
    heading("Queued | A result, ms | A tick, ms | The view, ms | Stored, KiB");
    for (int length : List.of(10, 400, 1000)) {
      var queue = new LongQueue(length);
      print(
          "| %d | %s | %s | %s | %d |",
          length,
          spread(queue.resultMillis),
          spread(queue.tickMillis),
          spread(queue.viewMillis),
          queue.mostBytes / 1024);
    }
  }

  private static void plot(Path file) throws IOException {
    var panels =
        List.of(
            panel(0.05, List.of(0.25, 0.75, 1.25, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0)),
            panel(0.20, List.of(0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)));
    Files.createDirectories(file.getParent());
    Files.writeString(file, Chart.of(panels));
    System.err.println("Drew " + file);
  }

  private static Chart.Panel panel(double bad, List<Double> rates) {
    var waits = new EnumMap<Strategy, List<Double>>(Strategy.class);
    for (double rate : rates) {
      runAll(Scenario.steady("plot", rate, bad, 4), FEWER_SEEDS)
          .forEach(
              (strategy, tally) ->
                  waits.computeIfAbsent(strategy, it -> new ArrayList<>()).add(tally.meanWait()));
    }
    return new Chart.Panel(Math.round(100 * bad) + "% of changes bad, 4 workers", rates, waits);
  }

  private static Map<Strategy, Tally> runAll(Scenario scenario, int seeds) {
    var tallies = new EnumMap<Strategy, Tally>(Strategy.class);
    for (var strategy : Strategy.values()) {
      tallies.put(strategy, strategy.run(scenario, CHANGES, seeds));
    }
    return tallies;
  }

  /** The median, and the 95th percentile in brackets. */
  private static String spread(List<Double> millis) {
    var sorted = millis.stream().sorted().toList();
    return String.format(
        Locale.ROOT,
        "%.1f (%.1f)",
        sorted.get(sorted.size() / 2),
        sorted.get(sorted.size() * 95 / 100));
  }

  private static String brief(double figure) {
    return String.format(Locale.ROOT, figure < 10 ? "%.2f" : "%.0f", figure);
  }

  private static void heading(String columns) {
    print("%n| %s |%n%s|", columns, "|---".repeat(columns.split("\\|", -1).length));
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
